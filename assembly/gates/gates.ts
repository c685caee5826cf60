// An instruction is six 32-bit words: the opcode, then the addresses of the planes `out`, `x`, `y`, `z` and `carry`.
// src/engine/programs/program.ts writes them. An output may be one of the inputs.
export const AND = 0;
export const AND_NOT = 1;
export const OR = 2;
export const XOR = 3;
export const NOT = 4;
export const MUX = 5;
export const ADD = 6;
/** A full adder on x, y and NOT z, whose sum comes out inverted. */
export const ADD_NOT = 7;

export const INSTRUCTION_BYTES = 24;

function onVector(opcode: i32, out: usize, xAt: usize, yAt: usize, zAt: usize, carry: usize): void {
  const x = v128.load(xAt);
  if (opcode == NOT) return v128.store(out, v128.not(x));
  const y = v128.load(yAt);
  if (opcode == AND) return v128.store(out, v128.and(x, y));
  if (opcode == AND_NOT) return v128.store(out, v128.andnot(x, y));
  if (opcode == OR) return v128.store(out, v128.or(x, y));
  if (opcode == XOR) return v128.store(out, v128.xor(x, y));
  const z = v128.load(zAt);
  if (opcode == MUX) return v128.store(out, v128.bitselect(y, z, x));
  const differ = v128.xor(x, y);
  v128.store(out, v128.xor(differ, z));
  v128.store(carry, v128.or(v128.and(x, y), opcode == ADD ? v128.and(differ, z) : v128.andnot(differ, z)));
}

// Inlined with a constant opcode, these two unroll to straight code with the offsets in the loads.
function onQuarter(opcode: i32, out: usize, x: usize, y: usize, z: usize, carry: usize): void {
  inline.always(onVector(opcode, out, x, y, z, carry));
  inline.always(onVector(opcode, out + 16, x + 16, y + 16, z + 16, carry + 16));
  inline.always(onVector(opcode, out + 32, x + 32, y + 32, z + 32, carry + 32));
  inline.always(onVector(opcode, out + 48, x + 48, y + 48, z + 48, carry + 48));
}

function onPlane(opcode: i32, instruction: usize): void {
  const out = load<u32>(instruction, 4);
  const x = load<u32>(instruction, 8);
  const y = load<u32>(instruction, 12);
  const z = load<u32>(instruction, 16);
  const carry = load<u32>(instruction, 20);
  inline.always(onQuarter(opcode, out, x, y, z, carry));
  inline.always(onQuarter(opcode, out + 64, x + 64, y + 64, z + 64, carry + 64));
  inline.always(onQuarter(opcode, out + 128, x + 128, y + 128, z + 128, carry + 128));
  inline.always(onQuarter(opcode, out + 192, x + 192, y + 192, z + 192, carry + 192));
}

/** Runs `count` instructions on one block. */
export function runGates(program: usize, count: usize): void {
  const end = program + count * INSTRUCTION_BYTES;
  for (let at = program; at < end; at += INSTRUCTION_BYTES) {
    switch (load<i32>(at)) {
      case AND:
        inline.always(onPlane(AND, at));
        break;
      case AND_NOT:
        inline.always(onPlane(AND_NOT, at));
        break;
      case OR:
        inline.always(onPlane(OR, at));
        break;
      case XOR:
        inline.always(onPlane(XOR, at));
        break;
      case NOT:
        inline.always(onPlane(NOT, at));
        break;
      case MUX:
        inline.always(onPlane(MUX, at));
        break;
      case ADD:
        inline.always(onPlane(ADD, at));
        break;
      case ADD_NOT:
        inline.always(onPlane(ADD_NOT, at));
        break;
    }
  }
}
