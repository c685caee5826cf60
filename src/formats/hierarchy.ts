import { checkLimit, LIMITS } from "./limits.js";
import { listOf, malformed } from "./source.js";
import { InexactError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";

export interface HierarchyNode<Module> {
  readonly name: string;
  /** Gates and wire bits of its own. */
  readonly size: number;
  /** One entry for each instance. */
  readonly children: readonly Module[];
}

/** Refuses a hierarchy that contains itself, is too deep or would be too large, before any of it is built. */
export function checkHierarchy<Module>(
  file: string,
  top: Module,
  open: (module: Module) => HierarchyNode<Module>,
): void {
  const measured = new Map<Module, { size: number; depth: number } | "open">();
  const measure = (module: Module, level: number): { size: number; depth: number } => {
    const known = measured.get(module);
    if (known === "open") throw malformed(file, `${listOf([open(module).name])} contains itself`);
    checkLimit(file, level + (known?.depth ?? 1), LIMITS.nesting, "levels of hierarchy");
    if (known) return known;
    measured.set(module, "open");
    const { size, children } = open(module);
    const total = { size: size + 1, depth: 1 };
    for (const child of children.map((child) => measure(child, level + 1))) {
      total.size += child.size;
      total.depth = Math.max(total.depth, child.depth + 1);
    }
    checkLimit(file, total.size, LIMITS.nodes, "gates and wires");
    measured.set(module, total);
    return total;
  };
  measure(top, 0);
}

export function noSuchTop(top: string, names: readonly string[]): InexactError {
  return new InexactError("option", `there is no module "${top}" among ${listOf(names)}${didYouMean(top, names)}`, {
    kind: "missing-module",
    names: [top],
  });
}
