import js from "@eslint/js";
import typescript from "typescript-eslint";

// It runs from the folder above, to take in the stepper too. tsc finds undefined names.
export default [js.configs.recommended, ...typescript.configs.strict, { rules: { "no-undef": "off" } }];
