import { faninsOf, Gate, gateOutput, ONE, ZERO, type Netlist, type Wire } from "../../circuit/netlist.js";
import { Solver, type Literal } from "./solver.js";

/**
 * A solver that is asked about the wires of a netlist. A wire's gates become clauses when it is first named, so the
 * netlist may be a builder's that still grows.
 *
 * @example
 * const wires = new WireSolver(net);
 * if (wires.canAllHold([differs], 1e7)) inputs.map((wire) => wires.valueOf(wire));
 */
export class WireSolver {
  readonly solver = new Solver();
  readonly #source: { readonly netlist: Netlist };
  readonly #isFree: (wire: Wire) => boolean;
  readonly #literals: Map<Wire, Literal>;

  /** A wire that `isFree` accepts may take any value, as an input does. */
  constructor(source: { readonly netlist: Netlist }, isFree: (wire: Wire) => boolean = () => false) {
    this.#source = source;
    this.#isFree = isFree;
    const one = this.solver.newVariable();
    this.solver.add(one);
    this.#literals = new Map([
      [ZERO, one ^ 1],
      [ONE, one],
    ]);
  }

  /** Whether some input sets all of `wires` to 1; `undefined` if `budget` of the solver's work does not tell. */
  canAllHold(wires: readonly Wire[], budget: number): boolean | undefined {
    const assumptions = wires.map((wire) => this.literalOf(wire));
    return this.solver.isSatisfiable(budget, assumptions);
  }

  /** The model's value of an input, or of a gate that a question has reached. An input that none has reached is 0. */
  valueOf(wire: Wire): boolean {
    const { gates, fanins } = this.#source.netlist;
    if (gates[wire] === Gate.Not) return !this.valueOf(fanins[3 * wire]);
    return this.#literals.has(wire) && this.solver.valueOf(this.#literals.get(wire)!);
  }

  /** Variables are numbered from the wire backwards, which is a good first order for decisions. */
  literalOf(root: Wire): Literal {
    const { netlist } = this.#source;
    const pending: Wire[] = [];
    const named = (wire: Wire): Literal => {
      if (netlist.gates[wire] === Gate.Not) return named(netlist.fanins[3 * wire]) ^ 1;
      if (!this.#literals.has(wire)) {
        this.#literals.set(wire, this.solver.newVariable());
        if (netlist.gates[wire] !== Gate.Input && !this.#isFree(wire)) pending.push(wire);
      }
      return this.#literals.get(wire)!;
    };
    const literal = named(root);
    for (const wire of pending) {
      const pins = faninsOf(netlist, wire).map(named);
      for (const clause of clausesOf(netlist.gates[wire], named(wire), pins)) this.solver.add(...clause);
    }
    return literal;
  }
}

/** Tseitin's encoding, with the shortest clauses, so that a gate's output follows as soon as it can. */
function clausesOf(gate: number, out: Literal, pins: readonly Literal[]): Literal[][] {
  const [x, y, z] = pins;
  if (gate === Gate.Or) return clausesOf(Gate.And, out ^ 1, [x ^ 1, y ^ 1]);
  if (gate === Gate.And || gate === Gate.HalfCarry) return [[out, x ^ 1, y ^ 1], ...pins.map((pin) => [out ^ 1, pin])];
  const eitherWay = (clause: Literal[]): Literal[][] => [clause, clause.map((literal) => literal ^ 1)];
  if (gate === Gate.FullCarry) return pins.flatMap((pin, at) => eitherWay([out ^ 1, pin, pins[(at + 1) % 3]]));
  if (gate === Gate.Mux)
    return [0, 1].flatMap((value) => [
      [out ^ value ^ 1, x ^ 1, y ^ value],
      [out ^ value ^ 1, x, z ^ value],
      [out ^ value ^ 1, y ^ value, z ^ value],
    ]);
  return Array.from({ length: 1 << pins.length }, (_, row) => [
    out ^ (~gateOutput(gate, row, row >> 1, row >> 2) & 1),
    ...pins.map((pin, at) => pin ^ ((row >> at) & 1)),
  ]);
}
