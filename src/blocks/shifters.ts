import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { muxBus, resize, shiftUp } from "./bus.js";

/** A barrel shifter: the low `width` bits of word · 2^amount. Both words are unsigned. */
export function shiftLeft(net: Builder, word: Bus, amount: Bus, width: number): Bus {
  const shifted = amount.reduce(
    (moved, select, stage) => muxBus(net, select, shiftUp(moved, Math.min(2 ** stage, width)), moved).slice(0, width),
    word,
  );
  return resize(shifted, width);
}

/** A barrel shifter: word / 2^amount, rounded down. Long steps come first, which is cheapest if only low bits are used. */
export function shiftRight(net: Builder, word: Bus, amount: Bus): Bus {
  return amount.reduceRight((moved, select, stage) => muxBus(net, select, moved.slice(2 ** stage), moved), word);
}
