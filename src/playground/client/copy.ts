const CONFIRMS_FOR_MS = 1500;

export function copyOnClick(button: HTMLButtonElement, textOf: () => string): void {
  const label = button.textContent;
  const confirm = (outcome: string): void => {
    button.textContent = outcome;
    setTimeout(() => (button.textContent = label), CONFIRMS_FOR_MS);
  };
  button.addEventListener("click", () => {
    void navigator.clipboard
      .writeText(textOf())
      .then(
        () => "Copied",
        () => "Not allowed",
      )
      .then(confirm);
  });
}
