import kernelsHex from "#embedded/kernels";
import { fromHex } from "../support/encodings.js";
import { checkChoice } from "../support/checks.js";
import { InexactError } from "../support/errors.js";

let compiled: WebAssembly.Module | null | undefined;

/** The kernels, compiled on first use; `undefined` where the runtime has no Wasm SIMD or forbids it. */
export function kernelModule(): WebAssembly.Module | undefined {
  if (compiled === undefined) {
    try {
      compiled = new WebAssembly.Module(fromHex(kernelsHex));
    } catch {
      compiled = null;
    }
  }
  return compiled ?? undefined;
}

/** The kernels, unless the user asks for JavaScript or leaves the choice to a runtime that has none. */
export function chooseKernels(backend?: string): WebAssembly.Module | undefined {
  if (backend !== undefined && checkChoice("backend", backend, ["simd", "js"]) === "js") return undefined;
  const kernels = kernelModule();
  if (!kernels && backend) throw new InexactError("option", "backend simd cannot run: this runtime has no Wasm SIMD");
  return kernels;
}
