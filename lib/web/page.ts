import { SCRIPT } from "./page_script.ts";
import { STYLE } from "./page_style.ts";
import { respond } from "./responses.ts";

export interface PageSettings {
  title: string;
  hasBlank: boolean;
  takesSubmissions: boolean;
  inputBytes: number;
}

export async function renderPage(
  { title, hasBlank, takesSubmissions, inputBytes }: PageSettings,
): Promise<Response> {
  const heading = title.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  const policy =
    `default-src 'none'; script-src ${await hash(SCRIPT)}; style-src ${await hash(STYLE)}; ` +
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  const blank = `<section>
<h2>Get the form</h2>
<p>Fill it in with Excel, LibreOffice or Google Sheets, and save it as .xlsx.</p>
<a id="blank" class="button" href="blank" download>Download the blank form</a>
</section>`;
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body data-submit="${takesSubmissions}" data-most="${inputBytes}">
<main>
<h1>${heading}</h1>
${hasBlank ? blank : ""}
<section>
<h2>Check your filled form</h2>
<label id="drop">
<input id="file" type="file" accept=".xlsx,.xlsm,.xltx,.xltm,.ods">
<strong>Choose your file</strong> <span>or drop it here</span>
</label>
<p class="note">Checking keeps nothing.${
    takesSubmissions ? " Your form is handed in only when you submit it." : ""
  }</p>
<noscript><p>Checking a form needs JavaScript.</p></noscript>
</section>
<div id="result" aria-live="polite"></div>
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
  return respond(html, "text/html; charset=utf-8", {
    "content-security-policy": policy,
    "referrer-policy": "no-referrer",
  });
}

async function hash(text: string): Promise<string> {
  const digest = new Uint8Array(
    await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)),
  );
  return `'sha256-${btoa(String.fromCharCode(...digest))}'`;
}
