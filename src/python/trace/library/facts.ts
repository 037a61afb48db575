const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

const CLASSES = words(`
  bool bytearray bytes classmethod complex dict enumerate filter float frozenset int list map memoryview object property
  range reversed set slice staticmethod str super tuple type zip
  BaseException BaseExceptionGroup Exception ExceptionGroup GeneratorExit KeyboardInterrupt StopAsyncIteration
  StopIteration SystemExit`);

const OTHERS = words(`
  abs aiter all anext any ascii bin breakpoint callable chr compile delattr dir divmod eval exec format getattr globals
  hasattr hash help hex id input isinstance issubclass iter len locals max min next oct open ord pow print repr round
  setattr sorted sum vars Ellipsis NotImplemented __import__`);

/** The much-used modules that every usual build of Python has, on every platform. */
const STANDARD_MODULES = words(`
  abc argparse array ast asyncio atexit base64 binascii bisect builtins bz2 calendar cmath cmd codecs collections
  concurrent configparser contextlib contextvars copy copyreg csv ctypes dataclasses datetime decimal difflib dis
  doctest email enum errno fnmatch fractions ftplib functools gc getpass gettext glob graphlib gzip hashlib heapq
  hmac html http importlib inspect io ipaddress itertools json keyword linecache locale logging lzma marshal math
  mimetypes mmap multiprocessing numbers operator optparse os pathlib pdb pickle pkgutil platform pprint queue random
  re reprlib secrets select selectors shlex shutil signal smtplib socket socketserver sqlite3 ssl stat statistics
  string struct subprocess sys sysconfig tarfile tempfile textwrap threading time tokenize tomllib traceback types
  typing unicodedata unittest urllib uuid warnings weakref wsgiref xml xmlrpc zipfile zlib zoneinfo`);

export function isAlwaysInstalled(topLevelModule: string): boolean {
  return STANDARD_MODULES.has(topLevelModule);
}

export function isBuiltinClass(name: string): boolean {
  return CLASSES.has(name) || /^(?:[A-Z]\w*Error|\w*Warning)$/.test(name);
}

export function isBuiltin(name: string): boolean {
  return OTHERS.has(name) || isBuiltinClass(name);
}

const MAPPING = "get items keys values";
const MUTABLE_MAPPING = `${MAPPING} clear pop popitem setdefault update`;
const DICT = `${MUTABLE_MAPPING} copy fromkeys`;
const MUTABLE_SEQUENCE = "append clear count extend index insert pop remove reverse";

const PUBLIC_MEMBERS: ReadonlyMap<string, ReadonlySet<string>> = new Map(
  Object.entries({
    "abc.ABC": "",
    "builtins.object": "",
    "builtins.dict": DICT,
    "builtins.list": `${MUTABLE_SEQUENCE} copy sort`,
    "builtins.tuple": "count index",
    "collections.OrderedDict": `${DICT} move_to_end`,
    "collections.abc.Callable": "",
    "collections.abc.Collection": "",
    "collections.abc.Container": "",
    "collections.abc.Hashable": "",
    "collections.abc.Iterable": "",
    "collections.abc.Iterator": "",
    "collections.abc.Mapping": MAPPING,
    "collections.abc.MutableMapping": MUTABLE_MAPPING,
    "collections.abc.MutableSequence": MUTABLE_SEQUENCE,
    "collections.abc.Sequence": "count index",
    "collections.abc.Sized": "",
    "threading.Thread": "daemon getName ident isDaemon is_alive join name native_id run setDaemon setName start",
    "typing.Generic": "",
    "typing.Protocol": "",
  }).map(([path, members]) => [path, words(members)]),
);

const EXCEPTION_MEMBERS = words(`
  add_note args with_traceback characters_written code derive encoding end end_lineno end_offset errno exceptions
  filename filename2 lineno message msg name obj object offset path reason split start strerror subgroup text value`);

/** Whether a class from outside the project may define a member. Only a few well-known classes can be ruled out. */
export function mayDefineOutside(path: string, member: string): boolean {
  const isException = /^builtins\.\w*(?:Error|Exception|Warning)$/.test(path);
  const members = isException
    ? EXCEPTION_MEMBERS
    : (PUBLIC_MEMBERS.get(path) ?? PUBLIC_MEMBERS.get(path.replace(/^typing\./, "collections.abc.")));
  return !members || member.startsWith("__") || members.has(member);
}
