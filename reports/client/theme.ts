/// <reference lib="dom" />
/** The light and dark themes. Their colours live in styles/themes.css; figures read them from there. */

export interface Theme {
  paper: string;
  ink: string;
  quiet: string;
  rule: string;
  palette: string[];
  font: string;
}

export function currentTheme(): Theme {
  const style = getComputedStyle(document.documentElement);
  const read = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  return {
    paper: read("paper"),
    ink: read("ink"),
    quiet: read("quiet"),
    rule: read("rule"),
    palette: read("palette").split(/\s+/),
    font: read("font"),
  };
}

export function onThemeChange(redraw: () => void): void {
  document.addEventListener("themechange", redraw);
}

export function setTheme(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  document.querySelector("#theme")!.textContent = dark ? "Light theme" : "Dark theme";
  document.dispatchEvent(new Event("themechange"));
}

/** Follows the system's preference, and lets the page's button overrule it. */
export function startThemes(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  setTheme(system.matches);
  system.addEventListener("change", () => setTheme(system.matches));
  document.querySelector("#theme")!.addEventListener(
    "click",
    () => setTheme(document.documentElement.dataset.theme !== "dark"),
  );
}
