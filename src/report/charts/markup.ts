/** SVG or HTML that is already escaped. Only `element` and trusted constants make it, so a user's text stays text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | false | undefined | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | undefined>>;

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
/** XML has no way to write these. */
const UNWRITABLE = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]).replace(UNWRITABLE, "\uFFFD");

/** A coordinate, to a hundredth of a pixel. */
export const rounded = (value: number): number => Math.round(100 * value) / 100;

export function element(name: string, attributes: Attributes, ...content: Content[]): Markup {
  const settings = Object.entries(attributes)
    .filter((entry): entry is [string, string | number] => entry[1] !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`);
  return new Markup(`<${name}${settings.join("")}>${sourceOf(content)}</${name}>`);
}

function sourceOf(content: Content): string {
  if (!content) return "";
  if (typeof content === "string") return escaped(content);
  return content instanceof Markup ? content.source : content.map(sourceOf).join("");
}
