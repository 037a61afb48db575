// A project's life, one release at a time: edit, build, run objinv, deal with what it says, upload.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { checkAccepted, checkAgreement, checkContent, checkSameRedirects, Fault, type Reports } from "./checks.js";
import { EDITS } from "./edits.js";
import { changedFiles, type Files, readFolder, replaceFolder } from "./files.js";
import { Host, isConvincing } from "./host.js";
import { Ledger, type Release, type Told } from "./ledger.js";
import { hasCommand, hasFailed, hasWarned, type Run } from "./objinv.js";
import type { Plan, Step } from "./plans.js";
import { Project, picker } from "./project.js";
import { Workspace } from "./workspace.js";

export class Life {
  readonly counts = { releases: 0, warned: 0, failed: 0, redirected: 0, reported: 0 };
  /** What has happened so far, for whoever reads a failure. */
  readonly #story: string[] = [];
  readonly #project = new Project();
  readonly #work = new Workspace(this.#project);
  readonly #memory: Plan["memory"] | "a folder";
  readonly #host: Host;
  readonly #ledger: Ledger;
  /** What the commands have said about the release that is under way. */
  #told: Told;
  /** The rules with which that release began. The aliases made from one stay when it is deleted. */
  #firstRules: Release["rules"];
  /** All that the last upload was to send, if it was cut short. */
  #unfinished?: Files;

  constructor(private readonly plan: Plan) {
    const { memory = "a folder", routing = "plain", missing = "404" } = plan;
    this.#memory = memory;
    this.#host = new Host(routing, missing);
    this.#ledger = new Ledger(routing);
    this.#project.builder = plan.isDirhtml ? "dirhtml" : "html";
    this.#project.copiesSources = !plan.hasNoSourceCopies;
    this.#project.hasPermalinks = !plan.hasNoPermalinks;
    this.#story.push(`The last release is read from ${memory}. The builder is ${this.#project.builder}.`);
    this.#tell(plan.hasNoSourceCopies && "html_copy_source is off");
    this.#tell(plan.hasNoPermalinks && "html_permalinks is off");
    this.#tell(plan.routing && `the host is ${routing}`);
    this.#tell(plan.missing && `the host answers ${missing} for a missing file`);
  }

  /** Throws the first fault, with the story that led to it. */
  async live() {
    await this.#host.start();
    this.#work.previous =
      { "a folder": this.#work.site, "the host": this.#host.url }[this.#memory] ?? this.#work.snapshot;
    const first: Step = { edits: this.plan.edits, isWithoutObjinv: true };
    try {
      for (const [at, step] of [first, ...this.plan.steps].entries()) {
        this.#story.push(`Release ${at + 1}`);
        await this.#release(step);
      }
    } catch (error) {
      const text = [error.message.trim(), ...this.#story].join("\n");
      error.message = text.replaceAll(`${this.#work.root}/`, "").replaceAll(this.#host.url, "HOST/");
      throw error;
    } finally {
      this.#host.stop();
      this.#work.remove();
    }
  }

  #tell(event: string | undefined) {
    if (event) this.#story.push(`  ${event}`);
  }

  #tellOf({ command, stderr }: Run) {
    const line = /^(warning|error): .*/m.exec(stderr)?.[0];
    this.#tell(line && `${command} says ${line}`);
  }

  get #hasSnapshot() {
    return this.#work.previous === this.#work.snapshot;
  }

  async #release(step: Step) {
    for (const { name, choices } of step.edits) this.#tell(EDITS[name](this.#project, picker(choices)));
    if (!step.keepsVersion) this.#project.version++;
    this.#tell(step.keepsVersion && "the version stays the same");
    this.#tell(step.isIncremental && "the build is incremental");
    this.#work.runSphinx(step.isIncremental);

    this.#told = { reported: [], redirected: [], hasWarned: false };
    this.#firstRules = { ...this.#project.settings.urls };
    const lie = step.lie && !isConvincing(step.lie) ? step.lie : undefined;
    this.#host.lie = lie;
    this.#tell(lie && `the host answers ${lie.answer} for ${lie.about}`);
    this.#tell(step.isWithoutObjinv && "objinv is not run");
    if (!step.isWithoutObjinv) {
      if (step.kill) await this.#killObjinv(step.kill);
      if (step.kill?.isFinal) return;
      await this.#runObjinv(step);
    }
    await this.#publish(step);

    this.counts.releases++;
    this.counts.warned += Number(this.#told.hasWarned);
    this.counts.redirected += this.#told.redirected.length;
    this.counts.reported += this.#told.reported.length;
  }

  async #killObjinv({ after, isFinal }: Step["kill"]) {
    this.#tell(
      `alias and redirect are each killed after ${after} writes, and ${isFinal ? "the release is given up" : "run again"}`,
    );
    for (const command of ["alias", "redirect"]) await this.#work.run([command, this.#work.html], after);
    checkContent(this.#work.build.files, readFolder(this.#work.html));
  }

  async #runObjinv(step: Step) {
    let reports = await this.#passJob();
    if (step.answer === "the baseline" && (await hasCommand("accept"))) reports = await this.#accept(reports);
    else if (step.answer && reports.redirect.dead.length > 0) reports = await this.#changeSettings(step, reports);
    await this.#checkSecondRun(reports);
    if (!this.#hasSnapshot && !this.#told.hasWarned) await this.#checkRunFromSnapshot(reports);
  }

  /** The commands of docs/ci.md, up to the first that fails. */
  async #job() {
    const { html, previous } = this.#work;
    const runs: Run[] = [];
    for (const args of [
      ["alias", html],
      ["redirect", html, "--strict"],
      ["diff", previous, html, "--urls"],
    ]) {
      if (!runs.some(hasFailed)) runs.push(await this.#work.run([...args, "--json"]));
    }
    for (const run of runs) this.#tellOf(run);
    checkContent(this.#work.build.files, readFolder(html));
    return runs;
  }

  /** Runs the job until it passes. */
  async #passJob(): Promise<Reports> {
    let runs = await this.#job();
    while (runs.some(hasFailed)) {
      this.counts.failed++;
      const remedy = this.#mend();
      if (!remedy) throw new Fault("a command fails though nothing is wrong", runs.at(-1).stderr);
      this.#tell(remedy);
      runs = await this.#job();
    }
    const [alias, redirect, diff] = runs.map((run) => ({ ...JSON.parse(run.stdout), status: run.status }));
    const dead = redirect.dead.map(({ url }) => url);
    this.#tell(dead.length > 0 && `redirect reports ${dead.join(" ")}`);
    this.#told = {
      reported: [...new Set([...this.#told.reported, ...dead, ...redirect.removed, ...(redirect.accepted ?? [])])],
      redirected: redirect.redirects.map(({ from }) => from),
      // What alias warns of is names, so it excuses no URL.
      hasWarned: runs.slice(1).some(hasWarned),
    };
    if (!this.#told.hasWarned) checkAgreement({ alias, redirect, diff });
    return { alias, redirect, diff };
  }

  /** Mends one thing that can make a command fail, and says which. */
  #mend() {
    if (this.#host.lie) {
      this.#host.lie = undefined;
      return "the host recovers";
    }
    const dropped = EDITS.dropRules(this.#project);
    if (dropped || !this.#unfinished) return dropped;
    this.#upload(this.#unfinished, {});
    return "the last upload is finished";
  }

  /** A rule leads to where the section is now, or else to a page that the author thinks near enough. */
  async #changeSettings({ answer, choices }: Step, { redirect }: Reports) {
    const { settings } = this.#project;
    const addresses = this.#work.build.addresses.filter(({ url, serial }) => url !== "" && serial !== undefined);
    const somePage = picker(choices)(addresses.filter(({ url }) => !url.includes("#")));
    for (const { url, name } of redirect.dead) {
      const to = this.#ledger.whereIs(url, addresses) ?? somePage;
      if (answer !== "rules" || !to) settings.removed.push(name ?? url);
      else if (name && to.name) settings.aliases[name] = to.name;
      else settings.urls[url] = to.url;
    }
    this.#tell(`the author changes the settings to ${JSON.stringify(settings)}`);
    return this.#passJob();
  }

  /** Adds what was reported to the baseline, and takes out of it what is no longer needed. */
  async #accept(before: Reports) {
    const { html, baseline } = this.#work;
    if (!this.#project.settings.baseline) rmSync(baseline, { force: true });
    this.#project.settings.baseline = baseline;
    this.#tell("the author runs accept, and then accept --prune");
    for (const flags of [[], ["--prune"]]) {
      const run = await this.#work.run(["accept", html, ...flags]);
      this.#tellOf(run);
      if (hasFailed(run) && this.#told.hasWarned) return before;
      if (hasFailed(run)) throw new Fault("accept refuses what the other commands passed", run.stderr);
    }
    const { added } = JSON.parse((await this.#work.run(["accept", html, "--json"])).stdout);
    if (added.length > 0) throw new Fault("a second run changes files", `the baseline gains ${added}`);

    const after = await this.#passJob();
    checkAccepted(before, after);
    return after;
  }

  async #checkSecondRun({ redirect }: Reports) {
    const { html } = this.#work;
    const before = readFolder(html);
    const runs = [await this.#work.run(["alias", html]), await this.#work.run(["redirect", html, "--json"])];
    if (runs.some(hasFailed)) throw new Fault("a second run fails", runs.find(hasFailed).stderr);
    const changed = changedFiles(before, readFolder(html));
    if (changed.length > 0) throw new Fault("a second run changes files", changed.join(" "));
    checkSameRedirects("a second run", redirect, JSON.parse(runs[1].stdout));
  }

  /** docs/snapshot.md says that a snapshot gives the same result as the site that it was taken of. */
  async #checkRunFromSnapshot({ redirect }: Reports) {
    const { html, previous, root } = this.#work;
    const copy = join(root, "copy.json");
    rmSync(copy, { force: true });
    const saved = await this.#work.run(["snapshot", previous, "-o", copy]);
    if (hasFailed(saved) || hasWarned(saved)) return;
    const run = await this.#work.run(["redirect", html, "--dry-run", "--json", "--previous", copy]);
    if (hasFailed(run)) throw new Fault("a run from a snapshot fails", run.stderr);
    checkSameRedirects("a run from a snapshot", redirect, JSON.parse(run.stdout));
  }

  async #publish(step: Step) {
    const { build, html } = this.#work;
    const [folder, rules] = [readFolder(html), { ...this.#firstRules, ...this.#project.settings.urls }];
    this.#tell(step.upload && `the upload ${step.upload}`);
    if (step.upload === "is skipped") {
      if (!step.isWithoutObjinv) this.#ledger.check({ build, folder, site: folder, rules, told: this.#told });
      return;
    }
    this.#upload(folder, step);
    const snapshot = this.#hasSnapshot ? await this.#takeSnapshot(step) : undefined;

    // With no command to report them, the URLs that the author lists under `removed` are still no surprise to anyone.
    if (step.isWithoutObjinv) this.#told.reported = this.#ledger.urlsUnder(this.#project.settings.removed);
    const release = { build, folder, site: this.#host.files, rules, told: this.#told };
    const known = snapshot === "is refused" ? [] : this.#knownUrls(release, step);
    if (!step.isWithoutObjinv || (snapshot === "is saved" && known.length > 0)) this.#ledger.check(release);
    this.#ledger.enter(release, known);

    if (snapshot === "is in doubt") this.#ledger.forgetAllBut(known);
    // A release without objinv replaces all that objinv remembers on the site, as docs/ci.md warns.
    // So does one whose inventory is uploaded with none of objinv's files, to a site that has none yet.
    const hasNoTrace = known.length > 0 && ![...release.site.keys()].some((path) => /^objinv-.*\.json$/.test(path));
    if ((step.isWithoutObjinv || hasNoTrace) && !snapshot)
      this.#ledger.forgetAllBut(known, release.site.has("objinv-redirects.json"));
  }

  /** What the next release can learn of this one. A host cannot list its files, so there it needs objinv's own list. */
  #knownUrls({ build, folder, site }: Release, step: Step) {
    const isSent = (path: string) => site.get(path) === folder.get(path);
    const isOfBuild = this.#memory === "a snapshot of the build";
    if (!isOfBuild && !isSent("objects.inv")) return [];
    const hasList = isOfBuild || this.#memory === "a folder" || (!step.isWithoutObjinv && isSent("objinv-pages.json"));
    return build.addresses.filter(({ isUnlisted }) => hasList || !isUnlisted).map(({ url }) => url);
  }

  /** An upload that is cut short has sent some files, in no order, and has not got as far as deleting. */
  #upload(folder: Files, { upload, choices }: Step) {
    const host = this.#host;
    const isHalfDone = upload === "is half done";
    const isSent = (path: string) =>
      choices[Buffer.from(path).reduce((sum, byte) => (sum + byte) % choices.length, 0)] % 2 === 0;
    const sent = [...folder].filter(([path]) => !isHalfDone || isSent(path));
    [host.before, host.files] = [host.files, new Map(upload ? [...host.files, ...sent] : sent)];
    this.#unfinished = isHalfDone ? folder : undefined;
    if (this.#memory === "a folder") replaceFolder(this.#work.site, host.files);

    const unsent = changedFiles(host.files, folder).filter((path) => folder.has(path) && !/^[_.]/.test(path));
    this.#tell(isHalfDone && `it does not send ${unsent.join(" ")}`);
  }

  async #takeSnapshot(step: Step) {
    const { html, snapshot } = this.#work;
    const isOfHost = this.#memory === "a snapshot of the host";
    const args = ["snapshot", isOfHost ? this.#host.url : html, "-o", snapshot];
    const run = await this.#work.run(args);
    this.#tellOf(run);
    const isAmiss = step.isWithoutObjinv || this.#told.hasWarned || (isOfHost && (this.#host.lie || this.#unfinished));
    if (hasFailed(run) && !isAmiss) throw new Fault("snapshot refuses what the other commands passed", run.stderr);
    if (hasFailed(run)) return "is refused";

    const saved = readFileSync(snapshot);
    await this.#work.run(args);
    if (!saved.equals(readFileSync(snapshot))) throw new Fault("a second run changes files", "the snapshot");
    // It also warns of each URL that redirect has reported, which must not excuse any other.
    return isAmiss && hasWarned(run) ? "is in doubt" : "is saved";
  }
}
