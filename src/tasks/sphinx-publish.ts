// The end of a Sphinx build: its aliases go into objects.inv, and its redirects into the pages.
// Most builds read no page, so the code for pages is loaded on demand.

import { dirname } from "node:path";
import { namingRulesFile } from "../alias/evidence/rules.js";
import { splitUrlRules } from "../alias/evidence/url-rules.js";
import { type AliasDraft, type AliasResult, draftAliases, losesNothing } from "../alias/plan-aliases.js";
import { once } from "../collections.js";
import { encodeInventory } from "../inventory/encode.js";
import type { Entry, Inventory } from "../inventory/model.js";
import { appendEntries } from "../inventory/verbatim.js";
import { digestOf } from "../io/build-cache.js";
import { loadInventory } from "../io/load.js";
import type { BuildFolder } from "../io/site-files.js";
import { writeAtomically } from "../io/write.js";
import type { UrlEvidence } from "../redirect/comparison.js";
import { OtherProjects } from "../redirect/other-projects.js";
import { loadRelease, openPrevious } from "./open.js";
import type { PlanWithPages } from "./plan-with-pages.js";
import type { RedirectResult } from "./redirect.js";
import { fileOfRules, PREVIOUS_ADVICE, type SphinxBuild } from "./sphinx-build.js";

function writesRedirects({ project, settings }: SphinxBuild): boolean {
  return settings.redirect === true && project.writesSite;
}

export interface Published {
  /** `wasUpToDate` says that objects.inv had them already. */
  readonly aliases: AliasResult & { readonly wasUpToDate?: boolean };
  readonly redirects?: RedirectResult;
}

/** Adds the aliases to the objects.inv that Sphinx wrote, and then the redirects to the pages beside it. */
export async function publish(build: SphinxBuild, path: string): Promise<Published> {
  const { inventory } = await loadInventory(path);
  const folder = once(async () =>
    (await import("../io/site-files.js")).openBuildFolder(dirname(path), inventory, build.project.extraPaths),
  );
  const { urls, removed } = build.settings;
  const evidence = { urls, removed, otherProjects: new OtherProjects(build.external) };
  const { result: aliases, comparison } = await publishAliases(build, path, inventory, { ...evidence, folder }).catch(
    namingRulesFile(fileOfRules("aliases", build)),
  );
  if (!writesRedirects(build)) return { aliases };
  const releases = await openPrevious(build.releases, loadRelease, PREVIOUS_ADVICE);
  const job = { ...evidence, guess: build.options.guess, comparison };
  const { writeRedirects } = await import("./redirect.js");
  const redirects = await writeRedirects(await folder(), aliases.inventory, releases, job).catch(
    namingRulesFile(fileOfRules("urls", build)),
  );
  return { aliases, redirects };
}

/** Takes out the redirects of the build before, for another extension that would stumble on them. */
export async function withdrawRedirects(build: SphinxBuild, folder: string): Promise<void> {
  if (writesRedirects(build)) (await import("./redirect.js")).removeRedirects(folder, build.project.inventory);
}

/** It starts anew only if another extension changed the `written` inventory. */
async function publishAliases(
  { project, options, external, plan, result, releases, cache }: SphinxBuild,
  path: string,
  written: Inventory,
  inputs: UrlEvidence & { readonly folder: () => Promise<BuildFolder> },
): Promise<PlanWithPages & { result: Published["aliases"] }> {
  const finish = async (from: AliasDraft, proved?: AliasResult): Promise<PlanWithPages> => {
    if (!project.writesSite) return { result: from.finish() };
    const { planWithPages } = await import("./plan-with-pages.js");
    const folder = await inputs.folder();
    return planWithPages(from, { ...inputs, folder: () => folder, previous: releases, proved });
  };
  // The pages may overrule a guess that was applied without them, or a rule that gives a label a URL.
  const hasGuessed = options.guess === true && result.guesses.length > 0;
  const isProved = !hasGuessed && splitUrlRules(external.rules.internal).byUrl.length === 0;
  const isFinal = isProved && (!project.writesSite || losesNothing(result));
  const own = isFinal ? { result } : await finish((await plan()).draft, isProved ? result : undefined);
  // With no page to write, Sphinx leaves the last build's file, aliases and all.
  if (haveSameLines(written.entries, own.result.inventory.entries))
    return { ...own, result: { ...own.result, wasUpToDate: true } };
  const added = own.result.aliases.map(({ entry }) => entry);
  const published = haveSameLines(written.entries, project.inventory.entries)
    ? { ...own, result: { ...own.result, inventory: appendEntries(written, added) } }
    : await finish(draftAliases(written, (await plan()).evidence));
  if (published.result.aliases.length > 0) writeAtomically(path, await compressed(published.result.inventory, cache));
  return published;
}

/** Sphinx writes its inventory again when any page changes, though most edits change no entry. */
function compressed(inventory: Inventory, cache: SphinxBuild["cache"]): Promise<Uint8Array> {
  return cache.obtain(digestOf([encodeInventory(inventory, "text")]), async () => encodeInventory(inventory));
}

function haveSameLines(a: readonly Entry[], b: readonly Entry[]): boolean {
  const fields = ["name", "type", "priority", "uri", "title"] as const;
  return a.length === b.length && a.every((entry, at) => fields.every((field) => entry[field] === b[at]?.[field]));
}
