import { SaxesParser } from "saxes";

/** Every element of an SVG document, with its attributes and its own text. It throws unless the XML is well formed. */
export function elementsOf(svg) {
  const [elements, open] = [[], []];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    open.push({ name, ...attributes, text: "", parent: open.at(-1) });
    elements.push(open.at(-1));
  });
  parser.on("text", (text) => open.length > 0 && (open.at(-1).text += text));
  parser.on("closetag", () => open.pop());
  parser.write(svg).close();
  return elements;
}

export const textsOf = (svg) => elementsOf(svg).flatMap(({ name, text }) => (name === "text" ? [text] : []));
