const LONGEST = 120;

/** Text as part of a file's name, by the rules of Windows too. It cannot leave its folder. */
export function safeName(text: string): string {
  const name = [...text.normalize()].slice(0, LONGEST).join("")
    .replace(/[<>:"/\\|?*\p{Cc}\p{Cs}]/gu, "_")
    .replace(/^[. ]+|[. ]+$|^~(?=\$)/g, (run) => "_".repeat(run.length));
  return /^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)/i.test(name) ? "_" + name : name;
}
