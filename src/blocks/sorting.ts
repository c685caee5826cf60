import type { Builder } from "../circuit/builder.js";
import type { Bus } from "../circuit/netlist.js";
import { range } from "../support/arrays.js";

/** Batcher's odd-even sorting network, ones first: output i is 1 when more than i inputs are. */
export function sortBits(net: Builder, bits: Bus): Bus {
  if (bits.length <= 1) return bits;
  const half = bits.length >> 1;
  return merge(net, sortBits(net, bits.slice(0, half)), sortBits(net, bits.slice(half)));
}

function merge(net: Builder, left: Bus, right: Bus): Bus {
  const count = left.length + right.length;
  if (left.length === 0 || right.length === 0) return [...left, ...right];
  if (count === 2) return [net.or(left[0], right[0]), net.and(left[0], right[0])];
  const [even, odd] = [0, 1].map((parity) => {
    const every = (bits: Bus): Bus => bits.filter((_, index) => index % 2 === parity);
    return merge(net, every(left), every(right));
  });
  const rest = range(count >> 1).flatMap((pair) =>
    merge(net, odd.slice(pair, pair + 1), even.slice(pair + 1, pair + 2)),
  );
  return [even[0], ...rest];
}
