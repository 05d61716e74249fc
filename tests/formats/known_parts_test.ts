import assert from "node:assert/strict";
import { loadGuide } from "../../mod.ts";
import { cell, MAIN, rawGrid, rawParts, zip } from "../support/raw.ts";

const guide = await loadGuide(rawGrid([["@SINGLE:value"]]));

/** A form whose only cell has one of two styles. */
function formWith(formatId) {
  const styles = `<styleSheet xmlns="${MAIN}"><cellXfs><xf numFmtId="0"/>` +
    `<xf numFmtId="${formatId}"/></cellXfs></styleSheet>`;
  const rows = `<row r="1">${cell("A1", 46000, 1)}</row>`;
  return zip(rawParts({ rows, parts: { "xl/styles.xml": styles } }), 6);
}

Deno.test("a form is read with its own styles, and not with those of the one before", async () => {
  const [asNumber, asDate] = [formWith(10), formWith(14)];
  const values = [];
  for (const form of [asNumber, asNumber, asDate, asDate, asNumber]) {
    values.push((await guide.read(form, { dates: "iso" })).data.value);
  }
  assert.deepEqual(values, [46000, 46000, "2025-12-09", "2025-12-09", 46000]);
});

Deno.test("a part that was read before is still held to the limits of each read", async () => {
  await guide.read(formWith(14));
  await assert.rejects(guide.read(formWith(14), { limits: { styles: 1 } }), {
    code: "limit-exceeded",
  });
});

Deno.test("a damaged part is not taken for the sound one with its checksum", async () => {
  const form = formWith(14);
  await guide.read(form);
  const name = "xl/styles.xml";
  const start = new TextDecoder("latin1").decode(form).indexOf(name) + name.length;
  form[start + 20] ^= 0xff;
  await assert.rejects(guide.read(form), { code: "damaged-file" });
});
