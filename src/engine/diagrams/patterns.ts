import { Gate, simulate, type Netlist } from "../../circuit/netlist.js";
import type { Random } from "../../support/random.js";

/** How many random words are ANDed (below 0) or ORed (above 0) into one. Lopsided bits reach long carry chains. */
const SKEWS = [0, 0, 0, 1, -1, 2, 0, 4];

/** The value of every wire on 32 random inputs. `fixed` holds the inputs that are not to vary. */
export function simulateRandomly(
  netlist: Netlist,
  random: Random,
  round: number,
  fixed?: ReadonlyMap<number, number>,
): Int32Array {
  const skew = SKEWS[round % SKEWS.length];
  const values = new Int32Array(netlist.gates.length);
  for (let wire = 2; netlist.gates[wire] === Gate.Input; wire++) {
    let word = random.word();
    for (let more = 0; more < Math.abs(skew); more++) word = skew > 0 ? word | random.word() : word & random.word();
    values[wire] = fixed?.get(wire) ?? word;
  }
  simulate(netlist, values);
  return values;
}
