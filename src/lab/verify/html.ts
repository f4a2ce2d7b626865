import { formatMs, plural } from '../format';
import { describeCoverage, describeFaults, describeViolation } from './format';
import type { MatrixCell, VerifyReport } from './report';

const STYLE = `
body { font: 14px/1.4 system-ui, sans-serif; margin: 1.5rem; color: #1b1f24; background: #fff }
table { border-collapse: collapse; margin: 1rem 0 }
th, td { border: 1px solid #d0d7de; padding: .2rem .6rem; white-space: nowrap }
td { text-align: right; font-variant-numeric: tabular-nums }
th { text-align: left; font-weight: 500; background: #f6f8fa }
thead th { position: sticky; top: 0; font-weight: 600 }
small { display: block; color: #57606a; font-weight: 400 }
.none { background: #dafbe1 } .brief { background: #fff8c5 } .long { background: #ffd8a8 }
.cut, .unrun { background: #eaeef2; color: #57606a }
.violation { outline: 2px solid #cf222e; outline-offset: -2px; color: #a40e26; font-weight: 600 }
`;
/** A viewer sees less than this as a glitch, and more as an outage. */
const BRIEF_MS = 100;

const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const element = (tag: string, text: string): string => `<${tag}>${escaped(text)}</${tag}>`;

const outage = (ms: number): string => (ms === 0 ? 'no loss' : formatMs(ms));

function cell({ outageMs, cutOff, pairOutageMs, violated }: MatrixCell): string {
  let [style, text] = ['unrun', 'not run'];
  if (outageMs !== null && cutOff) {
    [style, text] = ['cut', outageMs > 0 ? `no path, then ${formatMs(outageMs)}` : 'no path'];
  } else if (outageMs !== null) {
    [style, text] = [
      outageMs === 0 ? 'none' : outageMs < BRIEF_MS ? 'brief' : 'long',
      outage(outageMs),
    ];
  }
  const paired =
    pairOutageMs === null ? '' : element('small', `in a pair: ${outage(pairOutageMs)}`);
  return `<td class="${style}${violated ? ' violation' : ''}">${violated ? '✗ ' : ''}${text}${paired}</td>`;
}

/** One page with no script: the matrix of faults against receivers, and the violations. */
export function verifyHtml(report: VerifyReport, title = 'p4pim verify'): string {
  const { receivers, matrix, violations, errors } = report;
  const heads = receivers.map(
    ({ host, source, group }) =>
      `<th scope="col">${escaped(host)}${element('small', `${source} to ${group}`)}</th>`,
  );
  const rows = matrix.map(
    ({ fault, cells }) =>
      `<tr><th scope="row">${escaped(fault)}</th>${cells.map(cell).join('')}</tr>`,
  );
  const found = [
    ...violations.map(describeViolation),
    ...errors.map((e) => `error: ${e.router} under ${describeFaults(e.faults)}: ${e.message}`),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
${element('title', title)}
<style>${STYLE}</style>
${element('h1', title)}
${element('p', describeCoverage(report).join(' '))}
${element('h2', violations.length > 0 ? plural(violations.length, 'violation') : 'No violation')}
<ul>${found.map((line) => element('li', line)).join('\n')}</ul>
<h2>The longest outage under each fault, its repair included</h2>
<table>
<thead><tr><th scope="col">Fault</th>${heads.join('')}</tr></thead>
<tbody>
${rows.join('\n')}
</tbody>
</table>
</html>
`;
}
