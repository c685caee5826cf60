import { SIGNED_FORMS, signedMultiplier, type SignedForm } from "../../blocks/signed-forms.js";
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import type { Definition } from "../definition.js";
import type { Parameter } from "../parameters.js";

type Signed = "0" | "1" | SignedForm;

const ADMITTED: readonly Signed[] = ["0", "1", ...SIGNED_FORMS];
const WRAPPED = "around the unsigned design, by sign and magnitude";

function signedParameter(hasOwnForm: boolean): Parameter<Signed> {
  const values: Signed[] = hasOwnForm ? [...ADMITTED] : ["0", "1", "ones"];
  return {
    about: hasOwnForm
      ? `two's complement operands: 1 by Baugh-Wooley products; or ${WRAPPED} or by one's complement`
      : `two's complement operands: 1 ${WRAPPED}; ones by one's complement, which is cheaper`,
    isOptional: !hasOwnForm,
    range: () => values.join(" | "),
    values: () => values,
    fallback: () => "0",
    parse: (name, text) => checkChoice(name, text, ADMITTED, "spec"),
  };
}

/** Gives an unsigned multiplier the parameter `signed`, or more values for it where it has a signed form of its own. */
export function withSignedForms(definition: Definition): Definition {
  const hasOwnForm = "signed" in definition.parameters;
  return {
    ...definition,
    parameters: { ...definition.parameters, signed: signedParameter(hasOwnForm) },
    build(values) {
      const signed = values.signed as Signed;
      const circuit = definition.build({ ...values, signed: hasOwnForm && signed === "1" });
      const isSigned = circuit.inputs.some((port) => port.signed);
      if (signed === "0" || (signed === "1" && isSigned)) return circuit;
      if (isSigned)
        throw new InexactError("spec", `${definition.id}: signed=${signed} is for unsigned rows, and these are signed`);
      return signedMultiplier(circuit, signed === "1" ? "magnitude" : signed);
    },
  };
}
