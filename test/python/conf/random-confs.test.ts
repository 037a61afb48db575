// For randomly generated files, the reader of conf.py must give what a real interpreter gives, or say that it cannot tell.
import { expect, test } from "vitest";
import { ObjinvError } from "../../../src/errors.js";
import { loadParser } from "../../../src/io/python-parser.js";
import { readSettings } from "../../../src/python/conf/read-settings.js";
import { ROOT } from "../../support/cli.js";
import { python } from "../../support/python.js";
import { runs } from "../../support/runs.js";

const RUNS = runs(1000);
const FILE = "/project/docs/conf.py";
const NAMES = ["s", "t", "x", "y", "l", "k", "d", "m"];
const START = `import copy, os.path, sys, other
from contextlib import suppress
from pathlib import Path
s, t, x, y = "a.b", "b", 1, None
l, k = ["a", "b"], []
d, m = {"a": "1", "b": ["c"]}, {}
def f(a, b="z", *rest, **more): return a
plain_f, plain_g = f, lambda: "g"
g = plain_g
`;

/**
 * The grammar, as templates in which `<kind>` stands for any template of that kind. The first few of each kind have no
 * parts. `other` is a module that the reader cannot see, and that behaves in a different way in each of four runs.
 */
const GRAMMAR = {
  key: ['"a"', '"b"', '"c"', "t"],
  number: ["0", "1", "-1", "2", "5.0", "1.5", "1e-5", "1e22", "0x10", "1_0", "-0", "12345678901234567890"],
  index: ["0", "1", "-1", "2", "-3"],
  text: [
    ...["s", "t", '"a"', '" a b "', '"a__b___"', '""', '"é😀ß"', '"a\\tb"', '"a" "b"', "other.text", "g()"],
    ...['f"{<any>}/{<text>}"', 'f"{<text>!r}{{"', "<text> + <text>", "str(<any>)", "<text> * 2", "f(<text>)"],
    ...['"%s/%d" % (<any>, <number>)', '"%s%%" % <any>', '"%(a)s" % <dict>', '"%5s" % <text>'],
    ...['"{}/{}".format(<any>, <text>)', '"{1}{a}{{".format(0, <any>, a=<any>)', '"{a}".format(**<dict>)'],
    ...["<text>.lower()", "<text>.upper()", "<text>.strip()", "<text>.rstrip(<text>)", "<text>.join(<list>)"],
    ...["<text>.replace(<text>, <text>)", "<text>.removeprefix(<text>)", "<text>.removesuffix(<text>)"],
    ...["<text>[<index>:]", "<text>[:<index>]", "<text>[::-1]", "<list>[<index>]", '"".join(<dict>)'],
    ...["os.path.join(<path>, <path>)", "os.path.dirname(<path>)", "os.path.abspath(<path>)"],
    ...["str(Path(<path>) / <path>)", "Path(<path>).parent.as_posix()", "str(Path(<path>).resolve())"],
    ...["<text> if <test> else <text>", "<text> or <text>", '"".join(n + t for n in <list>)'],
  ],
  path: ["__file__", '"a/b/"', '"../c"', '"/"', '"."', '""', '"a//b/./.."', '"/d"', "<text>"],
  list: [
    ...["l", "k", '["a", "c"]', "[]", "other.names", "[<text>, *<list>]", "<list> + <list>", "<list>[<index>:]"],
    ...["<text>.split()", "<text>.split(<text>)", "<text>.rsplit(<text>, 1)", "list(<text>.partition(<text>))"],
    ...["list(<text>.rpartition(<text>))", "list(<dict>)", "list(<dict>.keys())", "<list>.copy()", "sorted(<list>)"],
    ...["[n + t for n in <list> if <test>]", "[a + b for a in <list> for b in <list>]", "<list>[::-1]"],
    ...["<list> if <test> else <list>", "f(<list>)", "other.same(<list>)", "copy.copy(<list>)", "<list> or <list>"],
  ],
  dict: [
    ...[
      "d",
      "m",
      '{"b": "2", "a": "1"}',
      "{}",
      "other.table()",
      "{<key>: <any>, <key>: <any>}",
      "{**<dict>, <key>: <any>}",
    ],
    ...[
      "dict(<dict>, a=<any>)",
      "dict([(<key>, <any>)])",
      "dict(a=<any>, **<dict>)",
      "<dict> | <dict>",
      "<dict>.copy()",
    ],
    ...["{n: <any> for n in <list>}", "{a: b for a, b in <dict>.items() if <test>}", "dict(zip(<list>, <list>))"],
    ...["<dict> if <test> else <dict>", "f(b=0, a=<dict>)", "other.same(<dict>)", "copy.deepcopy(<dict>)"],
    ...["{1: <any>, True: <any>}", "{other.text: <any>}", "dict((n, n) for n in <list>)"],
  ],
  test: [
    ...[
      "other.first",
      "other.second",
      "True",
      "x",
      "y",
      "k",
      "m",
      "not <test>",
      "<test> and <test>",
      "<test> or <test>",
    ],
    ...["<any> == <any>", "<any> != <any>", "<any> is None", "<any> is not True", "<number> < <number>"],
    ...["<text> in <text>", "<any> in <list>", "<key> not in <dict>", "<key> in <dict>.values()", "<any>"],
    ...["<text>.startswith(<text>)", "<text>.endswith((<text>, <text>))", "<text>.islower()", "<text>.isupper()"],
  ],
  any: [
    ...["x", "y", "None", "True", "sys.version_info[0]", "<text>", "<text>", "<number>", "<list>", "<dict>", "<test>"],
    ...["(<any>, <any>)", "<dict>.get(<key>)", "<dict>.get(<key>, <any>)", "<dict>[<key>]", "(y := <any>)"],
    ...["<dict>.pop(<key>, None)", "<dict>.setdefault(<key>, <any>)", "f(*<list>)", "f(<any>, <any>, 1, z=2)"],
    ...["(lambda a=<any>: a)()", "<number> + <number>", "{<text>}", "list(<dict>.values())"],
  ],
  simple: [
    ...["pass", "other.fail()", "g()", "s = <text>", "t = <text>", "x = <any>", "x = y = <any>", "y: int = <any>"],
    ...["l = <list>", "k = <list>", "d = <dict>", "m = <dict>", "s += <text>", "k += <list>", "m |= <dict>"],
    ...["x, y = <any>, <any>", "s, t = t, s", "s, *k = <list>", "del y", "<dict>[<key>] = <any>", "m[<key>] = <any>"],
    ...["del <dict>[<key>]", "d[<key>] += <list>", "<list>[0] = <text>", "<list>[:1] = <list>", "<dict>.clear()"],
    ...[
      "<dict>.update(<dict>)",
      "m.update(a=<any>)",
      "<list>.append(<text>)",
      "<list>.extend(<list>)",
      "<list>.sort()",
    ],
    ...["other.change(<any>)", "other.call(g)", "other.call(<list>.clear)", "print(<any>)", "<any>", "assert <any>, 1"],
    ...['globals()["s"] = <text>', "globals().update(t=<text>)", 'exec("s = t")', "from other import text as s"],
  ],
  statement: [
    ...["<simple>", "<simple>", "<simple>", "<simple>", "<simple>", "<simple>", "<simple>", "<simple>"],
    ...["if <test>:<block>", "if <test>:<block>\nelif <test>:<block>\nelse:<block>", "if <test>: raise ValueError"],
    ...["for t in <list>:<block><leave>", "for t, x in <dict>.items():<block><leave>\nelse:<block>"],
    ...["while other.again():<block><leave>", "try:<block>\nexcept Exception:<block>\nelse:<block>"],
    ...[
      "try:<block>\nexcept Exception as y:<block>",
      "try:<block>\nfinally:<block>",
      "with suppress(Exception):<block>",
    ],
    ...["with other.context(<any>) as x:<block>", "class C:<block>", "def g():<body>\ng()", "def g():<body>\nx = g()"],
    ...["def f(a, b=<any>, *rest, **more):<body>\nx = f(<any>)", "@other.call\ndef h():<body>"],
    ...['match <text>:\n  case "a" | "b": <simple>\n  case t: <simple>'],
  ],
  leave: ["", "", "\n  if <test>: break\n  <simple>", "\n  if <test>: continue\n  <simple>"],
  body: [
    "<block>\n  return <text>",
    "\n  global s, t, x, k, m<block>\n  if <test>: return <text>\n  <simple>\n  return s",
    "\n  global s, k\n  try:\n    if <test>: return <text>\n    other.fail()\n  finally: <simple>\n  return s",
  ],
};
const EXPRESSIONS = ["text", "list", "dict", "test", "any"];

/** `pick` gives a number below its argument. Past a depth, only the first templates are taken, so the text ends. */
function generate(kind: string, pick: (count: number) => number, depth = 0): string {
  if (kind === "block") {
    const statements = Array.from({ length: 1 + pick(2) }, () =>
      generate(depth > 1 ? "simple" : "statement", pick, depth),
    );
    return `\n${statements.join("\n")}`.replaceAll("\n", "\n  ");
  }
  const isExpression = EXPRESSIONS.includes(kind);
  const template = GRAMMAR[kind][pick(isExpression && pick(4) < depth ? 5 : GRAMMAR[kind].length)];
  const isStatement = kind === "statement" || kind === "body";
  const text = template.replace(/<(\w+)>/g, (_, part) =>
    generate(part, pick, isExpression || part === "block" ? depth + 1 : isStatement ? depth : 0),
  );
  // A function that called itself might take for ever.
  if (kind === "body") return text.replace(/\bdef [fg]\b/g, "def inner").replace(/(?<!")\b[fg]\b(?!")/g, "plain_$&");
  return isExpression && template.includes("<") ? `(${text})` : text;
}

/** Prints, for each file, its values in each run that raised no exception. */
const RUNNER = `
import contextlib, functools, io, itertools, json, os, signal, sys, types, warnings
sys.path.insert(0, sys.argv[1])
from run_conf import to_setting

def module(first, second):
    rounds = itertools.cycle([True] * (first + 2 * second) + [False])
    def fail():
        if second: raise ValueError
    def change(value):
        if isinstance(value, dict): value["a" if first else "z"] = "changed"
        if isinstance(value, list): value.append("changed")
        return contextlib.nullcontext()
    return types.SimpleNamespace(
        first=first, second=second, text="a" if first else "c", names=["a", "c", "b"][: first + 2 * second], fail=fail,
        table=lambda: {"a" if second else "z": "other"}, same=lambda value: value, again=lambda: next(rounds),
        change=change, context=change, call=lambda function: first and function(),
    )

def run(source, names, *flags):
    sys.modules["other"] = module(*flags)
    values = {"__file__": "${FILE}"}
    try:
        code = compiled(source, "conf.py", "exec")
        # A loop that adds to its own list never ends.
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02, 0.02)
        exec(code, values)
    except BaseException:
        return []
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return [{name: to_setting(values[name]) for name in names if name in values}]

signal.signal(signal.SIGVTALRM, signal.default_int_handler)
compiled = functools.lru_cache(compile)
warnings.simplefilter("ignore")
os.getcwd = lambda: os.path.dirname("${FILE}")
sources, names = json.load(sys.stdin)
with contextlib.redirect_stdout(io.StringIO()):
    runs = [sum((run(source, names, *flags) for flags in itertools.product([0, 1], repeat=2)), []) for source in sources]
print(json.dumps(runs))
`;

const isOpen = (read) => read?.kind === "unknown" || read?.unknownLine !== undefined;

/** Whether all that the reader claims to know is so. A pair whose value is unknown may not be there at all. */
function agrees(read, truth): boolean {
  if (isOpen(read) || read?.kind === "other") return true;
  if (read?.kind === "sequence")
    return read.items.length === truth?.items?.length && read.items.every((item, at) => agrees(item, truth.items[at]));
  if (read?.kind !== "dict") return read === truth || (typeof read === "number" && truth?.type === "float");
  const [claimed, real] = [new Map(read.pairs), new Map(truth?.pairs)];
  const keys = [...claimed.keys(), ...real.keys()];
  return truth?.kind === "dict" && keys.every((key) => agrees(claimed.get(key), real.get(key)));
}

test.skipIf(process.platform === "win32")("the reader of conf.py gives Python's values, or none", async () => {
  let seed = 25;
  const pick = (count: number) => {
    seed = (seed * 48271) % (2 ** 31 - 1);
    return seed % count;
  };
  const statements = () => Array.from({ length: 1 + pick(4) }, () => generate("statement", pick));
  const sources = Array.from({ length: RUNS }, () => `${START}${statements().join("\n")}\n`);
  const input = JSON.stringify([sources, NAMES]);
  const { stdout, stderr } = await python(["-c", RUNNER, `${ROOT}/src/python/conf`], { input });
  expect(stderr).toBe("");
  const parser = await loadParser();
  const wrong: string[] = [];
  let [changed, known] = [0, 0];
  const before = readSettings(START, FILE, NAMES, parser);
  for (const [at, results] of JSON.parse(stdout).entries()) {
    if (results.length === 0) continue;
    let read: ReturnType<typeof readSettings>;
    try {
      read = readSettings(sources[at], FILE, NAMES, parser);
    } catch (error) {
      if (error instanceof ObjinvError && !error.message.includes("raises an exception")) continue;
      throw new Error(sources[at], { cause: error });
    }
    const name = NAMES.find((one) => results.some((values) => !agrees(read[one], values[one])));
    if (name) wrong.push(`${sources[at].slice(START.length)}# ${name}: ${JSON.stringify(read[name])}`);
    const touched = NAMES.filter((one) => !agrees(before[one], results[0][one]));
    changed += touched.length;
    known += touched.filter((one) => !isOpen(read[one])).length;
  }
  expect(
    wrong
      .sort((a, b) => a.length - b.length)
      .slice(0, 5)
      .join("\n\n"),
  ).toBe("");
  // A reader that knew nothing would never be wrong.
  expect(changed).toBeGreaterThan(RUNS / 2);
  expect(known / changed).toBeGreaterThan(0.25);
});
