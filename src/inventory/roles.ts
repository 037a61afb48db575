// Which role finds which type of entry through intersphinx, as of Sphinx 9.
import { append } from "../collections.js";

/**
 * Each domain's object types, in the order that intersphinx tries them, with the roles that find them.
 * The first role is the one that people write. Roles that only Sphinx itself emits are left out.
 */
const ROLES_BY_TYPE: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    "c:member": "member var data",
    "c:var": "var member data",
    "c:function": "func type",
    "c:macro": "macro",
    "c:struct": "struct type",
    "c:union": "union type",
    "c:enum": "enum type",
    "c:enumerator": "enumerator",
    "c:type": "type",
    "c:functionParam": "var member data",
    "cpp:class": "class struct type",
    "cpp:union": "union type",
    "cpp:function": "func type",
    "cpp:member": "member var",
    "cpp:type": "type",
    "cpp:concept": "concept",
    "cpp:enum": "enum type",
    "cpp:enumerator": "enumerator",
    "cpp:functionParam": "var member",
    "cpp:templateParam": "type class struct union member var",
    "js:function": "func",
    "js:method": "meth",
    "js:class": "class",
    "js:data": "data",
    "js:attribute": "attr",
    "js:module": "mod",
    "py:function": "func obj",
    "py:data": "data obj",
    "py:class": "class exc obj",
    "py:exception": "exc class obj",
    "py:method": "meth obj",
    "py:classmethod": "meth obj",
    "py:staticmethod": "meth obj",
    "py:attribute": "attr obj",
    "py:property": "attr obj",
    "py:type": "type class obj",
    "py:module": "mod obj",
    "rst:directive": "dir",
    "rst:directive:option": "dir",
    "rst:role": "role",
    "std:term": "term",
    "std:token": "token",
    "std:label": "ref keyword",
    "std:confval": "confval",
    "std:envvar": "envvar",
    "std:cmdoption": "option",
    "std:doc": "doc",
    // What older releases wrote for options.
    "std:option": "option",
  }).map(([type, roles]) => [type, roles.split(" ").map((role) => `${type.split(":")[0]}:${role}`)]),
);

// intersphinx takes no notice of the domain in `cpp:any`.
const TYPES_BY_ROLE = new Map<string, string[]>(["any", "cpp:any"].map((role) => [role, [...ROLES_BY_TYPE.keys()]]));
for (const [type, roles] of ROLES_BY_TYPE) for (const role of roles) append(TYPES_BY_ROLE, role, type);
// Properties were once listed as methods, so `:attr:` tries those last.
append(TYPES_BY_ROLE, "py:attr", "py:method");

/** Types that other generators write in place of Sphinx's own, and that no role finds. */
const STANDARD_TYPES: ReadonlyMap<string, string> = new Map([
  ["py:attr", "py:attribute"],
  ["py:typealias", "py:type"],
  ["py:func", "py:function"],
  ["py:meth", "py:method"],
  ["py:mod", "py:module"],
  ["py:exc", "py:exception"],
]);

/** The roles, with their domain, that are meant for a type: the usual one first, none for an extension's type. */
export function rolesFor(type: string): readonly string[] {
  return ROLES_BY_TYPE.get(type) ?? [];
}

/** The types that a role such as `py:class` or `any` finds, in the order tried. */
export function typesFor(role: string): readonly string[] {
  return TYPES_BY_ROLE.get(role) ?? [];
}

/** `py:attribute` for mkdocstrings' `py:attr`, and the like; any other type as it is. */
export function standardType(type: string): string {
  return STANDARD_TYPES.get(type) ?? type;
}
