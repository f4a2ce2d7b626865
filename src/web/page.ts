import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { z } from 'zod';
import { type Route, route } from '../api/route';
import type { Boot } from './browser/model';
import { STYLE } from './style';

export const HTML = 'text/html; charset=utf-8';

/** The build's bundle of browser/. Run from src/, as the tests are, it is made on the spot. */
function bundle(): string {
  if (extname(__filename) === '.js') return readFileSync(join(__dirname, 'bundle.js'), 'utf8');
  return createRequire(__filename)('../../scripts/bundle-page').bundlePage();
}

let script: string | undefined;

const hash = (text: string): string =>
  `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** A page that needs no other file, and the policy that lets nothing else run in it. */
export function page(boot: Boot): { html: string; policy: string } {
  script ??= bundle();
  const policy = [
    "default-src 'none'",
    `script-src ${hash(script)}`,
    `style-src ${hash(STYLE)}`,
    `connect-src ${boot.page === 'saved' ? "'none'" : "'self'"}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>p4pim</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="boot">${JSON.stringify(boot).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
  return { html, policy };
}

/** The page holds no data, so it may be open. It fetches them through the guards. */
export const pageRoute = (name: 'router' | 'lab'): Route =>
  route({
    method: 'GET',
    path: '/',
    summary: 'Gives the web view.',
    open: true,
    input: z.object({}),
    output: HTML,
    handle(_, { response }) {
      const { html, policy } = page({ page: name });
      response.setHeader('content-security-policy', `${policy}; frame-ancestors 'none'`);
      return html;
    },
  });
