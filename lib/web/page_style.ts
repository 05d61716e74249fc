export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f3f5f7; --card: #fff; --text: #1b2530; --soft: #55626f; --line: #d5dce3;
  --accent: #14608a; --on-accent: #fff; --good: #176b3c; --error: #b3261e; --warning: #855600;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11161b; --card: #1b232b; --text: #e8edf2; --soft: #a3b0bd; --line: #36424e;
    --accent: #7cc4ee; --on-accent: #0c1a24; --good: #6fd49a; --error: #ff9d94; --warning: #f0c060;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; }
main { max-width: 46rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; overflow-wrap: anywhere; }
h1 { margin: .5rem 0 1.25rem; font-size: 1.75rem; line-height: 1.2; }
h2 { margin: 0 0 .5rem; font-size: 1.2rem; }
h3 { margin: 1.5rem 0 .4rem; font-size: 1rem; }
p { margin: 0 0 .9rem; }
section { margin-bottom: 1rem; padding: 1.25rem; border: 1px solid var(--line); border-radius: .6rem; background: var(--card); }
.note { margin: .6rem 0 0; color: var(--soft); font-size: .9rem; }
.good > h2 { color: var(--good); }
.bad > h2 { color: var(--error); }
.button {
  display: inline-block; min-height: 2.75rem; padding: .6rem 1.1rem; border: 1px solid var(--accent); border-radius: .4rem;
  background: none; color: var(--accent); font: inherit; font-weight: 600; text-decoration: none; cursor: pointer;
}
.button.main { background: var(--accent); color: var(--on-accent); }
.button:disabled { opacity: .6; cursor: progress; }
.actions { display: flex; flex-wrap: wrap; gap: .6rem; }
:focus-visible, #drop:has(:focus-visible) { outline: 3px solid var(--accent); outline-offset: 2px; }
h2:focus-visible { outline: none; }
#drop { position: relative; display: block; padding: 1.75rem 1rem; border: 2px dashed var(--soft); border-radius: .5rem; text-align: center; cursor: pointer; }
#drop:hover, #drop.over { border-color: var(--accent); background: var(--page); }
#drop strong { color: var(--accent); }
#drop input { position: absolute; width: 1px; height: 1px; opacity: 0; }
ul { margin: 0 0 1rem; padding: 0; list-style: none; }
li { margin-top: .6rem; padding: .35rem .8rem; border-left: 4px solid var(--warning); }
li.error { border-color: var(--error); }
li span { display: block; }
li .fix { color: var(--soft); }
dl { display: grid; grid-template-columns: minmax(7rem, 2fr) 3fr; margin: 0; }
dt, dd, th, td { margin: 0; padding: .4rem .75rem .4rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; white-space: pre-wrap; }
dt, th { color: var(--soft); font-weight: 400; }
.scroll { overflow-x: auto; overflow-wrap: break-word; }
table { width: 100%; border-collapse: collapse; }
td { min-width: 7.5rem; }
`;
