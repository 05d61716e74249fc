/** Runs the Deno that runs this script. If that fails, so does the script. */
export async function deno(...args: string[]): Promise<void> {
  const { code } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (code) Deno.exit(code);
}
