// A diff for GitHub: Markdown for a pull request or a job summary, and annotations for a workflow run.

import { fenceFor } from "../../inspect/reference.js";
import type { DiffReport } from "../../tasks/diff.js";
import {
  adviceOf,
  type DiffSection,
  firstRows,
  notesOf,
  type Row,
  renderRow,
  sectionsOf,
  verdictOf,
} from "./diff-rows.js";
import { printable } from "./print.js";

/** A comment holds 65,536 characters. These are the shares of all that breaks a link, and of each other section. */
const ROOM = { breaking: 40_000, other: 6_000 };
/** A step shows ten errors, and the runner adds one of its own when the step fails. */
const MOST_ERRORS = 9;
/** The runner cuts an annotation's message at 4,096 characters. */
const MESSAGE_ROOM = 3_800;
const LONGEST_NAME = 200;

export function toMarkdown(diff: DiffReport, isFolded: boolean): string[] {
  const item = (row: Row): string => `- ${renderRow(row, codeSpan)}`;
  const sections = sectionsOf(diff, isFolded);
  const breaking = sections.filter(breaksLinks);
  const shown = ({ heading, rows }: DiffSection): string[] => [
    "",
    `#### ${heading}`,
    "",
    ...firstRows(rows, item, Infinity, ROOM.breaking / breaking.length),
  ];
  const collapsed = ({ heading, rows }: DiffSection): string[] => [
    "",
    `<details><summary>${heading}</summary>`,
    "",
    ...firstRows(rows, item, Infinity, ROOM.other),
    "",
    "</details>",
  ];
  return [
    "### Links into these docs",
    "",
    verdictOf(diff),
    ...notesOf(diff).flatMap((row) => ["", renderRow(row, codeSpan)]),
    ...breaking.flatMap(shown),
    ...(breaking.length > 0 ? ["", ...adviceOf(diff).map((row) => renderRow(row, codeSpan))] : []),
    ...sections.filter((section) => !breaksLinks(section)).flatMap(collapsed),
  ];
}

function breaksLinks({ kind }: DiffSection): boolean {
  return kind === "lost" || kind === "dead";
}

/** In a code span nothing is markup, a mention or a link. */
function codeSpan(text: string): string {
  const shown = shorten(text);
  const fence = fenceFor(shown);
  const pad = /^[` ]|[` ]$|^$/.test(shown) ? " " : "";
  return fence + pad + shown + pad + fence;
}

/** Every line is a workflow command of objinv's own, so no name can be taken for one. */
export function toAnnotations(diff: DiffReport, isFolded: boolean): string[] {
  const plain = (row: Row): string => renderRow(row, shorten);
  const rows = sectionsOf(diff, isFolded)
    .filter(breaksLinks)
    .flatMap((section) => section.rows);
  const alone = rows.length > MOST_ERRORS ? MOST_ERRORS - 1 : MOST_ERRORS;
  const rest = firstRows(rows.slice(alone), plain, Infinity, MESSAGE_ROOM);
  return [
    ...rows.slice(0, alone).map((row) => annotation("error", "Lost link", [plain(row)])),
    ...(rest.length > 0 ? [annotation("error", "More lost links", rest)] : []),
    annotation("notice", "objinv diff", [verdictOf(diff), ...[...notesOf(diff), ...adviceOf(diff)].map(plain)]),
  ];
}

function annotation(level: "error" | "notice", title: string, lines: readonly string[]): string {
  return `::${level} title=${title}::${lines.map((line) => line.replaceAll("%", "%25")).join("%0A")}`;
}

function shorten(text: string): string {
  const characters = [...printable(text)];
  return characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME).join("")}…` : characters.join("");
}
