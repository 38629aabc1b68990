"use strict";
(() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const requirements = all(".requirement");
  const filters = document.getElementById("filters");
  const search = document.getElementById("search");
  const texts = new Map();

  // An id that shares its scenarios is found by their text too. Bytes match with or without spaces.
  function textOf(requirement) {
    if (!texts.has(requirement)) {
      const twin = requirement.querySelector(".twin");
      const shared = twin ? document.getElementById(twin.textContent).textContent : "";
      texts.set(requirement, (requirement.textContent + shared).toLowerCase().replace(/\s+/g, ""));
    }
    return texts.get(requirement);
  }

  // An id or a section finds itself alone, and not all that mention it.
  function matcher(word) {
    const selects = r => [word + "-", word + "."].some(start => (r.id.toLowerCase() + "-").startsWith(start));
    return requirements.some(selects) ? selects : r => textOf(r).includes(word);
  }

  function applyFilters() {
    const tests = search.value.toLowerCase().split(/\s+/).filter(Boolean).map(matcher);
    for (const name of ["verdict", "level", "protocol"]) {
      const chosen = all(`[name=${name}][aria-pressed=true]`, filters).map(button => button.value);
      if (chosen.length) tests.unshift(r => chosen.includes(r.dataset[name]));
    }
    const shown = requirements.filter(r => !r.classList.toggle("filtered", !tests.every(test => test(r))));
    all(".group").forEach(g => g.classList.toggle("filtered", !g.querySelector(".requirement:not(.filtered)")));
    document.getElementById("shown").textContent = `${shown.length} of ${requirements.length}`;
    document.getElementById("nothing").hidden = shown.length > 0;
  }

  function reveal(hash) {
    const target = document.getElementById(hash.slice(1));
    if (!target) return;
    if (target.classList.contains("filtered")) {
      search.value = "";
      all("button", filters).forEach(button => button.setAttribute("aria-pressed", "false"));
      applyFilters();
    }
    for (let inner = target; inner; inner = inner.parentElement.closest("details")) inner.open = true;
    target.scrollIntoView();
  }

  function addCopyButton(command) {
    const button = document.createElement("button");
    button.textContent = "Copy";
    button.addEventListener("click", () =>
      navigator.clipboard.writeText(command.textContent).then(() => (button.textContent = "Copied")));
    command.after(button);
  }

  if (filters) {
    filters.hidden = false;
    search.addEventListener("input", applyFilters);
    all("button", filters).forEach(button => button.addEventListener("click", () => {
      button.setAttribute("aria-pressed", String(button.getAttribute("aria-pressed") !== "true"));
      applyFilters();
    }));
    applyFilters();
  }
  if (navigator.clipboard) all(".again code").forEach(addCopyButton);
  all("a[href^='#']").forEach(link => link.addEventListener("click", () => reveal(link.hash)));
  addEventListener("hashchange", () => reveal(location.hash));
  addEventListener("beforeprint", () => all("[data-verdict=fail], [data-verdict=warn]").forEach(r => (r.open = true)));
  reveal(location.hash);
})();
