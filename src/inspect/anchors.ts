import { Tokenizer } from "htmlparser2";

const ignore = (): void => {};

/** What a URL's fragment can name in a page: any element's `id`, and the `name` of an `<a>`. */
export function anchorsIn(html: string): Set<string> {
  const anchors = new Set<string>();
  let [tag, attribute, value] = ["", "", ""];
  // The tokenizer alone: the parser above it keeps a stack of open tags, and is quadratic in their depth.
  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname(start, end) {
        tag = html.slice(start, end).toLowerCase();
      },
      onattribname(start, end) {
        attribute = html.slice(start, end).toLowerCase();
        value = "";
      },
      onattribdata(start, end) {
        value += html.slice(start, end);
      },
      onattribentity(codePoint) {
        value += String.fromCodePoint(codePoint);
      },
      onattribend() {
        // A slice would keep the whole page in memory.
        if (attribute === "id" || (attribute === "name" && tag === "a")) anchors.add([...value].join(""));
      },
      oncdata: ignore,
      onclosetag: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onend: ignore,
      onopentagend: ignore,
      onprocessinginstruction: ignore,
      onselfclosingtag: ignore,
      ontext: ignore,
      ontextentity: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return anchors;
}
