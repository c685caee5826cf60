import { kernelObstacle } from "../../engine/backend.js";
import { InexactError } from "../../support/errors.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";

export type Backend = Pick<Finding, "backend" | "fallbackReason">;

/** The back end for kernels that hold results of up to `maxBits`; by default, those that sum integers. */
export function backendFor({ comparison, options }: Request, maxBits?: number): Backend {
  const fallbackReason = options.backend === "js" ? "it was asked for" : kernelObstacle(comparison, maxBits);
  if (options.backend === "simd" && fallbackReason)
    throw new InexactError("option", `the simd back end cannot do this: ${fallbackReason}`);
  return fallbackReason ? { backend: "js", fallbackReason } : { backend: "simd" };
}
