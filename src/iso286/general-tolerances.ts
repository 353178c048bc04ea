// ISO 2768-1's general tolerances of lengths, from a public transcription.

/** In mm: each range of sizes ends at one of these, and the first starts at 0.5. */
const STEPS = [3, 6, 30, 120, 400, 1000, 2000, 4000];
const LEAST_SIZE = 0.5;

/** In ± µm. 0 stands for a cell that the standard leaves empty. */
const TOLERANCES: Record<string, number[]> = {
  f: [50, 50, 100, 150, 200, 300, 500, 0],
  m: [100, 100, 200, 300, 500, 800, 1200, 2000],
  c: [200, 300, 500, 800, 1200, 2000, 3000, 4000],
  v: [0, 500, 1000, 1500, 2500, 4000, 6000, 8000],
};

/** A title block may add the class of form and position, as in "ISO 2768-mK". */
const GENERAL_CLASS = /^(?:DIN )?ISO ?2768(?:-1)?[ -]*([fmcv])[hkl]?$/i;

export function isGeneralClass(className: string): boolean {
  return GENERAL_CLASS.test(className);
}

/** In ± µm on a size in metres, or the reason why the standard gives none. */
export function generalTolerance(size: number, className: string): number | string {
  const letter = (GENERAL_CLASS.exec(className) as RegExpExecArray)[1].toLowerCase();
  // A size on a boundary belongs to the lower step, also after a unit conversion has rounded it.
  const millimetres = size * 1000;
  const step = STEPS.findIndex((end) => millimetres * (1 - 1e-9) <= end);
  if (!(millimetres * (1 + 1e-9) >= LEAST_SIZE) || step < 0)
    return "ISO 2768 gives general tolerances only for sizes from 0.5 to 4000 mm";
  const range = `${step === 0 ? "from 0.5" : `over ${STEPS[step - 1]}`} up to ${STEPS[step]} mm`;
  return TOLERANCES[letter][step] || `ISO 2768 does not define the class ${letter} for sizes ${range}`;
}
