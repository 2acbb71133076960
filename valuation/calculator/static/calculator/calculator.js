// Browsers offer the clipboard only on a secure page. Elsewhere the address bar holds the same link.
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(new URL(button.dataset.copy, location).href);
    button.textContent = button.dataset.copied;
  });
}

// A group's heading lists its values as the page was loaded, which an edit makes untrue.
document.addEventListener("input", ({ target }) => target.closest("details.group")?.querySelector(".given")?.remove());
