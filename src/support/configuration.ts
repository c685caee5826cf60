import { checkOptionNames } from "./checks.js";
import { InexactError } from "./errors.js";

/** Where a web page finds the files that the package cannot carry inside its own code. Node needs neither. */
export interface Configuration {
  /** A copy of `inexact/worker`, for a content-security policy that does not allow workers from `blob:`. */
  readonly workerUrl?: string | URL;
  /** `bundle.js` in a copy of the folder `@yowasp/yosys/gen`, for reading Verilog. */
  readonly yosysUrl?: string | URL;
}

export const configuration: { -readonly [Name in keyof Configuration]?: string } = {};

/**
 * Sets where a web page serves the workers' script and Yosys, for all later calls. A relative URL counts from the page's own address.
 *
 * @example
 * configure({ workerUrl: "/assets/inexact-worker.js" });
 */
export function configure(urls: Configuration): void {
  checkOptionNames(urls, ["workerUrl", "yosysUrl"]);
  for (const [name, url] of Object.entries(urls) as [keyof Configuration, unknown][])
    configuration[name] = url === undefined ? undefined : absolute(name, url);
}

function absolute(name: string, url: unknown): string {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  if ((typeof url === "string" || url instanceof URL) && URL.canParse(url, base)) return new URL(url, base).href;
  throw new InexactError("option", `${name} must be a URL; got ${typeof url === "string" ? `"${url}"` : typeof url}`);
}
