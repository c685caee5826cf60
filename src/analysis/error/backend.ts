import { kernelObstacle } from "../../engine/backend.js";
import { chooseBackend } from "../../runtime/wasm.js";
import type { Finding } from "./report.js";
import type { Request } from "./request.js";

export type Backend = Pick<Finding, "backend" | "fallbackReason">;

/** The back end for kernels that hold results of up to `maxBits`; by default, those that sum integers. */
export function backendFor({ comparison, options }: Request, maxBits?: number): Backend {
  const { fallbackReason } = chooseBackend(options.backend, { obstacle: kernelObstacle(comparison, maxBits) });
  return fallbackReason ? { backend: "js", fallbackReason } : { backend: "simd" };
}
