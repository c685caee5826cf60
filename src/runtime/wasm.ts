// The one choice between the kernels and JavaScript.
import type { Kernels as CoreKernels } from "#abi/core";
import core from "#wasm/core";
import { checkChoice } from "../support/checks.js";
import { fromHex } from "../support/encodings.js";
import { InexactError } from "../support/errors.js";
import type { KernelModule } from "./machine.js";

/** What `#wasm/NAME` exports. `kernels` is never set: it carries the type of the module's functions. */
export interface Binary<Kernels> {
  readonly hex: string;
  readonly kernels?: Kernels;
}

/** The compiled kernels, or why JavaScript stands in for them. */
export type BackendChoice<Kernels> =
  | { readonly kernels: KernelModule<Kernels>; readonly fallbackReason?: undefined }
  | { readonly kernels?: undefined; readonly fallbackReason: string };

const compiled = new Map<Binary<unknown>, WebAssembly.Module | undefined>();

/** A module of kernels, compiled on first use; `undefined` where the runtime has no Wasm SIMD or forbids it. */
export function kernelModule<Kernels = CoreKernels>(binary?: Binary<Kernels>): KernelModule<Kernels> | undefined {
  const source = binary ?? core;
  if (!compiled.has(source)) {
    try {
      compiled.set(source, new WebAssembly.Module(fromHex(source.hex)));
    } catch {
      compiled.set(source, undefined);
    }
  }
  return compiled.get(source);
}

/**
 * The kernels, unless the user asks for JavaScript or they cannot do the work. `obstacle` is the caller's reason why
 * they cannot, if it has one. A user who asks for `simd` and cannot have it gets an error.
 */
export function chooseBackend<Kernels = CoreKernels>(
  backend: string | undefined,
  { obstacle, binary }: { obstacle?: string; binary?: Binary<Kernels> } = {},
): BackendChoice<Kernels> {
  if (backend !== undefined && checkChoice("backend", backend, ["simd", "js"]) === "js")
    return { fallbackReason: "it was asked for" };
  const kernels = obstacle ? undefined : kernelModule(binary);
  if (kernels) return { kernels };
  const fallbackReason = obstacle ?? "this runtime has no Wasm SIMD";
  if (backend) throw new InexactError("option", `the simd back end cannot do this: ${fallbackReason}`);
  return { fallbackReason };
}
