import type { Builder } from "../../circuit/builder.js";
import { ONE, type Wire } from "../../circuit/netlist.js";

/** `constant` + Σ weight · wire, modulo 2^`bits`. No wire is a constant or an inverter, and no weight is 0. */
export class LinearForm {
  readonly weights = new Map<Wire, bigint>();
  constant = 0n;

  constructor(
    readonly net: Builder,
    readonly bits: number,
  ) {}

  /** The residue nearest to 0. Half of the modulus stays positive. */
  reduce(weight: bigint): bigint {
    return -BigInt.asIntN(this.bits, -weight);
  }

  add(wire: Wire, weight: bigint): void {
    const inverted = this.net.inverted(wire);
    if (wire === ONE || inverted >= 0) this.constant = this.reduce(this.constant + weight);
    if (inverted >= 0) return this.add(inverted, -weight);
    if (wire <= ONE) return;
    const total = this.reduce((this.weights.get(wire) ?? 0n) + weight);
    if (total === 0n) this.weights.delete(wire);
    else this.weights.set(wire, total);
  }

  /** The same sum under another modulus. */
  withBits(bits: number): LinearForm {
    const form = new LinearForm(this.net, bits);
    form.addForm(this);
    return form;
  }

  /** Adds `factor` times a form over the same builder. */
  addForm({ weights, constant }: LinearForm, factor = 1n): void {
    weights.forEach((weight, wire) => this.add(wire, factor * weight));
    this.add(ONE, factor * constant);
  }
}
