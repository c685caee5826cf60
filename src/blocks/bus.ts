import type { Builder } from "../circuit/builder.js";
import { ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";

export function zeros(width: number): Bus {
  return range(width).map(() => ZERO);
}

/** Cuts a word to `width` bits, or extends it with zeros or, if `signed`, with its sign. */
export function resize(bus: Bus, width: number, signed = false): Bus {
  const fill = signed ? (bus.at(-1) ?? ZERO) : ZERO;
  return range(width).map((bit) => bus[bit] ?? fill);
}

/** The word times 2^`places`. */
export function shiftUp(bus: Bus, places: number): Bus {
  return [...zeros(places), ...bus];
}

/** The word with its `count` low bits cleared. */
export function clearLow(bus: Bus, count: number): Bus {
  return bus.map((wire, bit) => (bit < count ? ZERO : wire));
}

/** `select ? ifOne : ifZero`, for unsigned words of any lengths. */
export function muxBus(net: Builder, select: Wire, ifOne: Bus, ifZero: Bus): Bus {
  return range(Math.max(ifOne.length, ifZero.length)).map((bit) =>
    net.mux(select, ifOne[bit] ?? ZERO, ifZero[bit] ?? ZERO),
  );
}
