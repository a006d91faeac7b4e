const KEY = 'weir-theme';
const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** Hears `change` when the colours have changed. */
export const theme = new EventTarget();

export function isDark(): boolean {
  const chosen = localStorage.getItem(KEY);
  return chosen === null ? prefersDark.matches : chosen === 'dark';
}

function apply(): void {
  document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
  theme.dispatchEvent(new Event('change'));
}

/** Choosing what the system prefers goes back to following the system. */
export function toggleTheme(): void {
  const dark = !isDark();
  if (dark === prefersDark.matches) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, dark ? 'dark' : 'light');
  apply();
}

export function followTheme(): void {
  prefersDark.addEventListener('change', apply);
  apply();
}

/** A colour of the stylesheet, for drawing on a canvas. */
export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
