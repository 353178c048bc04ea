import { expect, test } from "vitest";
import { writeProgram } from "../../../src/models/kernels/passes.js";
import { LoopBody } from "../../../src/numeric/simd/loop-body.js";

test.each([[["twice", "fourfold"]], [["fourfold"]]])(
  "an extra pass that reads another's result is refused, with the outputs %j",
  (outputs) => {
    const extras = [({ x }) => ({ twice: x.times(2) }), ({ twice }) => ({ fourfold: twice.times(2) })];
    const write = () => writeProgram(new LoopBody(), { cautions: {}, passes: [], extras }, ["x"], outputs);
    expect(write).toThrow("A pass reads twice");
  },
);
