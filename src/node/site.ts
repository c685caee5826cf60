// The playground as a web site: its built folder, with Yosys beside it.
import { createReadStream, existsSync } from "node:fs";
import { copyFile, mkdir, readdir } from "node:fs/promises";
import { createServer, type Server, type ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { dirname, extname, join, relative, sep } from "node:path";
import { pipeline } from "node:stream";
import { InexactError } from "../support/errors.js";
import { option, phrase } from "../support/messages.js";
import { fileError } from "./files.js";

/** The file behind each path of a site. */
export type Site = ReadonlyMap<string, string>;

const TYPES: Readonly<Record<string, string | undefined>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** A folder with these holds an earlier copy of the site. */
const SIGNS_OF_SITE = ["lab.js", "licenses.txt"];

export const LOOPBACK = "127.0.0.1";

/** Without the optional Yosys, the site has all but Verilog input. */
export async function playgroundSite(): Promise<{ site: Site; hasYosys: boolean }> {
  const require = createRequire(import.meta.url);
  const page = await filesIn(join(dirname(require.resolve("inexact/package.json")), "build", "web"), "");
  let yosys: string;
  try {
    yosys = dirname(require.resolve("@yowasp/yosys"));
  } catch {
    return { site: new Map(page), hasYosys: false };
  }
  return { site: new Map([...page, ...(await filesIn(yosys, "yosys/"))]), hasYosys: true };
}

async function filesIn(folder: string, prefix: string): Promise<[path: string, file: string][]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  return files.map((file) => [prefix + relative(folder, file).replaceAll(sep, "/"), file]);
}

export async function copySite(site: Site, folder: string): Promise<void> {
  const isTaken = (path: string): boolean => existsSync(join(folder, path));
  const inTheWay = SIGNS_OF_SITE.every(isTaken) ? undefined : [...site.keys()].find(isTaken);
  if (inTheWay !== undefined)
    throw new InexactError("file", `${folder} holds another ${inTheWay}, which the site would replace`, {
      advice: ["name an empty folder"],
    });
  for (const [path, file] of site) {
    const target = join(folder, path);
    try {
      await mkdir(dirname(target), { recursive: true });
      await copyFile(file, target);
    } catch (cause) {
      throw fileError("write", target, cause);
    }
  }
}

/** Serves on loopback. A request is only ever a key into `site`, so no path can lead out of it. */
export function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer(({ method, url = "" }, response) => {
    const file = site.get(url.split("?")[0].slice(1) || "index.html");
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (file) send(file, response);
    else response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
  });
  return new Promise((resolve, reject) => {
    server.once("error", (cause: NodeJS.ErrnoException) => {
      const reason = cause.code === "EADDRINUSE" ? "it is in use" : cause.message;
      reject(
        new InexactError("option", `cannot serve on port ${port}: ${reason}`, {
          cause,
          advice: [phrase`(${option("port", 0)} takes a free one)`],
        }),
      );
    });
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}

function send(file: string, response: ServerResponse): void {
  response.setHeader("Content-Type", TYPES[extname(file)] ?? "text/plain; charset=utf-8");
  response.setHeader("X-Content-Type-Options", "nosniff");
  // A failure ends the response, and there is no one else to tell.
  pipeline(createReadStream(file), response, () => {});
}
