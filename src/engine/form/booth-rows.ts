// A product is also the sum of its Booth rows. Against those, a Booth design's error is just the bits that it changes.
import { boothRows } from "../../blocks/booth.js";
import type { Builder } from "../../circuit/builder.js";
import { Gate, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { DiagramLimitError } from "../../logic/bdd/bdd.js";
import { WireDiagrams } from "../../logic/bdd/wire-bdds.js";
import { Signatures } from "../../logic/signatures.js";
import { signOf, termsOf, portWord, type Term, type Word } from "../comparison/words.js";

const RECODINGS = ([4, 8] as const).flatMap((radix) => [false, true].map((negativeZero) => ({ radix, negativeZero })));
const SIGNATURE_WORDS = 8;
const MAX_NODES = 1 << 19;

/**
 * x · y in the recoding whose bits are found most often among the wires that `isBuilt` marks, and on those wires.
 * `undefined` if none has more than `toBeat` of them.
 */
export function boothTermsOf(net: Builder, x: Word, y: Word, isBuilt: Uint8Array, toBeat: number): Term[] | undefined {
  const candidates = [
    [x, y],
    [y, x],
  ].flatMap(([multiplicand, recoded]) =>
    RECODINGS.map((options) => ({
      order: [...recoded.wires, ...multiplicand.wires.toReversed()],
      terms: boothRows(net, withSign(multiplicand), withSign(recoded), options).flatMap(
        ({ column, bits, negative }) => [
          { wire: negative, weight: 1n << BigInt(column) },
          ...termsOf(portWord({ wires: bits, signed: true }), 1n << BigInt(column)),
        ],
      ),
    })),
  );
  const { netlist } = net;
  const hashes = new Signatures(SIGNATURE_WORDS).update(netlist).hashes();
  const built = new Map<number, Wire>();
  isBuilt.forEach((marked, wire) => marked && netlist.gates[wire] > Gate.Not && built.set(hashes[wire] >> 1, wire));
  const found = candidates.map(({ terms }) => terms.filter(({ wire }) => built.has(hashes[wire] >> 1)).length);
  if (Math.max(...found) <= toBeat) return undefined;

  const { order, terms } = candidates[found.indexOf(Math.max(...found))];
  const wires = new WireDiagrams(netlist, order, MAX_NODES);
  const twinOf = (wire: Wire): Wire => {
    const twin = built.get(hashes[wire] >> 1);
    if (twin === undefined || isBuilt[net.plain(wire)]) return wire;
    const difference = wires.of(twin) ^ wires.of(wire);
    return difference === 0 ? twin : difference === 1 ? net.not(twin) : wire;
  };
  try {
    return terms.map(({ wire, weight }) => ({ wire: twinOf(wire), weight }));
  } catch (error) {
    if (error instanceof DiagramLimitError) return undefined;
    throw error;
  }
}

function withSign(word: Word): Bus {
  return signOf(word) === ZERO ? [...word.wires, ZERO] : word.wires;
}
