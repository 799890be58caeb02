/**
 * Saves the field figure of a report as a PNG small enough for a README. It needs Chromium.
 *
 *     deno run -A scripts/readme_picture.ts out/diamond docs/diamond.png ["Mach number"]
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import UPNG from "upng-js";
import { InputError } from "../core/input_error.ts";
import { drawn, withReport } from "../reports/testing/browser.ts";

const MAX_BYTES = 200_000;
const PALETTE_SIZE = 256;
/** Pixels per CSS pixel, tried in turn until the file is small enough. */
const SCALES = [2, 1.5, 1.25, 1, 0.75, 0.5];

/** The first field of a report at a given resolution, as a PNG with a palette. */
function fieldPicture(report: URL, scale: number, variable?: string): Promise<Uint8Array> {
  const options = { viewport: { width: 960, height: 900 }, deviceScaleFactor: scale };
  return withReport(report, options, async ({ page }) => {
    const figure = page.locator("[data-figure=field]").first();
    if (await figure.count() === 0) throw new InputError("the report shows no field");
    await drawn(figure);
    if (variable) {
      const menu = figure.getByLabel("Variable");
      const names = await menu.locator("option").allTextContents();
      if (!names.includes(variable)) {
        throw new InputError(
          `cannot choose "${variable}"; the choices are: ${names.join(", ") || "none"}`,
        );
      }
      await menu.selectOption(variable);
    }
    const image = UPNG.decode(await figure.locator("canvas").first().screenshot());
    return new Uint8Array(
      UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, PALETTE_SIZE),
    );
  });
}

async function savePicture([folder, target, variable]: string[]): Promise<void> {
  if (!target) throw new InputError("usage: readme_picture.ts FOLDER PICTURE.png [VARIABLE]");
  const report = join(folder, "report.html");
  if (!existsSync(report)) throw new InputError(`${report} does not exist: run solve first`);
  for (const scale of SCALES) {
    const picture = await fieldPicture(pathToFileURL(report), scale, variable);
    if (picture.length > MAX_BYTES) continue;
    await Deno.writeFile(target, picture);
    return console.log(`${target}: ${Math.round(picture.length / 1000)} kB`);
  }
  throw new InputError(`the field of ${report} does not fit in ${MAX_BYTES} bytes`);
}

try {
  await savePicture(Deno.args);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  Deno.exit(2);
}
