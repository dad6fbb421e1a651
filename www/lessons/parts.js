// The problems and formulas that lessons show, and their pins.
/** @import { Pin } from "../types.js" */
import { OPENING, runSettings } from "../state/scenario.js";

export const MINIATURE = [
  "HS 35 in miniature",
  "$x$ goes with $F_1 = x + λ − 2$",
  "$λ$ goes with $F_2 = 1 − x$",
];
export const HS_35 = [
  "HS 35",
  "minimise $2x_1^2 + 2x_2^2 + x_3^2 + 2x_1 x_2 + 2x_1 x_3$ ${} − 8x_1 − 6x_2 − 4x_3$",
  "with $x ≥ 0$, $x_1 + x_2 + 2x_3 ≤ 3$ (multiplier $λ$)",
  "$F_1 = 4x_1 + 2x_2 + 2x_3 + λ − 8$",
  "$F_2 = 2x_1 + 4x_2 + λ − 6$",
  "$F_3 = 2x_1 + 2x_3 + 2λ − 4$",
  "$F_4 = 3 − x_1 − x_2 − 2x_3$",
];
export const TRIDIAGONAL = [
  "Table 1's problem",
  "$F_i = 4x_i − x_{i−1} − x_{i+1} − 1$",
];
export const DIAGONAL = ["Table 2's problem", "$F_i = \\frac{i}{n} x_i − 1$"];

export const RULES = "$x_i ≥ 0$, $F_i ≥ 0$, $x_i F_i = 0$";
export const M_FACTOR = "$c = \\frac{α^2 − 1}{2α}$";

/**
 * A ball that hangs from a spring, and would come to rest at `height` if there were no table.
 * @param {number} height
 */
export function ballAt(height) {
  return { text: `param h = ${height} in [-2, 2]\nforce >= 0 ⊥ h + force\n` };
}

/**
 * @param {Partial<Pin>} settings
 * @returns {Pin}
 */
export function pin(settings) {
  return { ...runSettings(OPENING), merit: "fb", ...settings };
}
