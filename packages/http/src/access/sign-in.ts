import { hash } from 'node:crypto';
import type { FastifyReply } from 'fastify';

// The page stands alone, since the console's own files need credentials too.
const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { display: grid; place-items: center; min-height: 100vh; margin: 0; background: light-dark(#f4f6f8, #11161c); }
form { display: grid; gap: 14px; width: min(320px, 80vw); padding: 28px; border-radius: 10px;
  border: 1px solid light-dark(#d9dfe5, #2b343f); background: light-dark(#fff, #19212a); }
h1 { margin: 0; font-size: 20px; }
label { display: grid; gap: 4px; }
small { opacity: 0.75; }
input, button { padding: 8px 10px; font: inherit; border: 1px solid #8793a0; border-radius: 6px; }
button { color: #fff; background: #0b6e8a; border-color: #0b6e8a; cursor: pointer; }
p { min-height: 1.5em; margin: 0; color: light-dark(#b3261e, #ff8a80); }
`;

const SCRIPT = `
const form = document.querySelector('form');
const problem = document.querySelector('[role=alert]');
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  problem.textContent = '';
  const user = form.elements.user.value.trim();
  const secret = form.elements.password.value;
  const pair = String.fromCharCode(...new TextEncoder().encode(user + ':' + secret));
  const authorization = user ? 'Basic ' + btoa(pair) : 'Bearer ' + encodeURI(secret.trim());
  try {
    const headers = { authorization, 'x-requested-with': 'weir-console' };
    const reply = await fetch('api/session', { method: 'POST', headers });
    if (reply.ok) return location.reload();
    problem.textContent = reply.status === 401
      ? 'Wrong user, password or token.'
      : (await reply.json()).errors.error[0]['error-message'];
  } catch {
    problem.textContent = 'The controller does not answer.';
  }
  form.elements.password.select();
});
`;

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in to Weir</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<form method="post">
  <h1>Sign in to Weir</h1>
  <label>User <input name="user" autocomplete="username" autofocus><small>Leave empty to use a token.</small></label>
  <label>Password or token <input name="password" type="password" autocomplete="current-password" required></label>
  <button>Sign in</button>
  <p role="alert"></p>
</form>
<script>${SCRIPT}</script>
</html>
`;

const POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${hash('sha256', STYLE, 'base64')}'`,
  `script-src 'sha256-${hash('sha256', SCRIPT, 'base64')}'`,
  "connect-src 'self'",
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export function sendSignInPage(reply: FastifyReply): FastifyReply {
  return reply.code(401).header('content-security-policy', POLICY).type('text/html; charset=utf-8').send(PAGE);
}
