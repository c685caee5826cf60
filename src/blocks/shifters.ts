import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { muxBus, resize, shiftUp } from "./bus.js";
import { rippleAdder } from "./ripple.js";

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

/** The low `width` bits of word · 2^(up − down), rounded down: one subtractor, and one shifter for both directions. */
export function shiftByDifference(net: Builder, word: Bus, up: Bus, down: Bus, width: number): Bus {
  // NOT down is `bias` − down, so the amount is never negative.
  const bias = 2 ** down.length - 1;
  const complement = down.map((wire) => net.not(wire));
  return shiftLeft(net, word, rippleAdder(net, up, complement), bias + width).slice(bias);
}
