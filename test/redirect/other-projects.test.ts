// URLs whose subject has moved to a project in `intersphinx_mapping`.
import { expect, test } from "vitest";
import { OtherProjects } from "../../src/redirect/other-projects.js";

test.each([
  ["glazes.Recipe", "kiln.Recipe is now glazes.Recipe, of another project"],
  ["kiln.Recipe", "kiln.Recipe is now in another project"],
])("the reason for a move to %s", (name, reason) => {
  const target = { name, type: "py:class", uri: `https://glazes.example/api.html#${name}` };
  const projects = new OtherProjects({ entries: () => [target], rules: { targetsOf: () => [target] } });
  const entry = { name: "kiln.Recipe", type: "py:class", priority: 1, uri: "api.html#kiln.Recipe", title: "-" };
  const url = { path: "api.html", file: "api.html", anchor: "kiln.Recipe" };
  expect(projects.successorOf({ url, entries: [entry], isPublished: true })).toEqual({
    to: target.uri,
    kind: "name",
    reason,
  });
});
