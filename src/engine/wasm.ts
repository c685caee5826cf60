import kernelsBase64 from "#embedded/kernels";

let compiled: WebAssembly.Module | null | undefined;

/** The kernels, compiled on first use; `undefined` where the runtime has no Wasm SIMD or forbids it. */
export function kernelModule(): WebAssembly.Module | undefined {
  if (compiled === undefined) {
    const text = atob(kernelsBase64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    try {
      compiled = new WebAssembly.Module(bytes);
    } catch {
      compiled = null;
    }
  }
  return compiled ?? undefined;
}
