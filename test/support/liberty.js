// Small Liberty libraries, with figures that can be worked out by hand.

/** Every arc takes 10 ps + 2 ps for each fF + a tenth of the slew, and gives a slew of 20 ps. */
const arc = (pins) => `timing () { related_pin : "${pins.join(" ")}";
  ${["cell_rise", "cell_fall"].map((kind) => `${kind} (t) { values ("10, 30", "20, 40"); }`).join(" ")}
  ${["rise", "fall"].map((edge) => `${edge}_transition (scalar) { values ("20"); }`).join(" ")} }
  internal_power () { rise_power (scalar) { values ("4"); } fall_power (scalar) { values ("2"); } }`;

export const cell = (
  name,
  area,
  pins,
  outputs,
  more = "",
) => `cell (${name}) { area : ${area}; cell_leakage_power : 5; ${more}
  ${[...pins].map((pin) => `pin (${pin}) { direction : input; capacitance : 1; }`).join(" ")}
  ${Object.entries(outputs)
    .map(([pin, text]) => `pin (${pin}) { direction : output; function : "${text}"; ${arc([...pins])} }`)
    .join(" ")} }`;

export const library = (name, cells, volts = 2) => ({
  name: `${name}.lib`,
  content: `library (${name}) { time_unit : "1ps"; capacitive_load_unit (1, ff); leakage_power_unit : "1nW";
    nom_voltage : ${volts};
    lu_table_template (t) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
      index_1 ("0, 100"); index_2 ("0, 10"); }
    ${cells.join("\n")} }`,
});
