// Only buttons: the page reads the same without scripts.
function addButton(parent, label, action) {
  const button = parent.appendChild(document.createElement("button"));
  button.textContent = label;
  button.addEventListener("click", () => action(button));
}

for (const listing of document.querySelectorAll(".listing")) {
  addButton(listing, "Copy", async (button) => {
    const code = listing.querySelector("code");
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(code);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
}

document.querySelectorAll("figure").forEach((figure, index) => {
  addButton(figure.querySelector("figcaption"), "Save as SVG", () => {
    const svg = new XMLSerializer().serializeToString(figure.querySelector("svg"));
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.download = `figure-${index + 1}.svg`;
    link.click();
  });
});
