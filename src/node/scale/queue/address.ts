import { isIP } from "node:net";
import type { RedisOptions } from "ioredis";
import { InexactError } from "../../../support/errors.js";

export interface Address {
  /** For messages: it has no user and no password. */
  readonly text: string;
  readonly options: Pick<RedisOptions, "host" | "port" | "db" | "username" | "password" | "tls">;
}

const DEFAULT_PORT = 6379;

export function addressOf(given: string): Address {
  try {
    const { protocol, host, hostname, port, pathname, search, hash, username, password } = new URL(given);
    const name = hostname.replace(/^\[|\]$/g, "");
    // A host that serves many names picks its certificate by this one. An IP address may not be sent.
    const tls = isIP(name) ? {} : { servername: name };
    // A password with a bare / or ? spills into the path, and leaves a piece of itself as the host.
    if (/^rediss?:$/.test(protocol) && hostname !== "" && /^\/?\d*$/.test(pathname + search + hash))
      return {
        text: `${protocol}//${host}${pathname}`,
        options: {
          host: name,
          port: port === "" ? DEFAULT_PORT : Number(port),
          db: Number(pathname.slice(1)),
          username: decodeURIComponent(username) || undefined,
          password: decodeURIComponent(password) || process.env.INEXACT_REDIS_PASSWORD,
          tls: protocol === "rediss:" ? tls : undefined,
        },
      };
  } catch {
    // The parser's own error quotes the address, password and all.
  }
  const form = "redis://[[user]:password@]host[:port][/database], or rediss:// for TLS";
  throw new InexactError("option", `the address of Redis must be like ${form}, with the password percent-encoded`);
}
