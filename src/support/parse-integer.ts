const PREFIXES: Record<string, string> = { h: "0x", b: "0b", o: "0o", d: "" };

/** An integer in decimal, `0x`, `0b` or `0o` form, as Verilog writes it (`8'hFF`), or as `12.0` or `1.2E+03`. */
export function parseInteger(text: string): bigint | undefined {
  const [, sign, body] = /^([+\-−]?)(.*)$/s.exec(text.trim().toLowerCase().replaceAll("_", ""))!;
  const magnitude = parseMagnitude(body);
  return magnitude !== undefined && sign !== "" && sign !== "+" ? -magnitude : magnitude;
}

function parseMagnitude(text: string): bigint | undefined {
  if (/^(\d+|0x[\da-f]+|0b[01]+|0o[0-7]+)$/.test(text)) return BigInt(text);

  const [, width, isSigned, base, digits] = /^(\d{0,4})'(s?)([hbod])([\da-f]+)$/.exec(text) ?? [];
  if (base) {
    const value = base === "d" && /\D/.test(digits) ? undefined : parseMagnitude(PREFIXES[base] + digits);
    if (value === undefined || width === "") return value;
    if (value >> BigInt(width) !== 0n) return undefined;
    return isSigned ? BigInt.asIntN(Number(width), value) : value;
  }

  const [, whole, fraction = "", exponent = "0"] = /^(\d+)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const places = Number(exponent) - fraction.length;
  const [mantissa, scale] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(places))];
  if (places >= 0) return mantissa * scale;
  return mantissa % scale === 0n ? mantissa / scale : undefined;
}
