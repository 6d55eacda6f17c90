const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function show(verdict) {
  all("#filter button").forEach(button => button.setAttribute("aria-pressed", button.dataset.show === verdict));
  all(".claim").forEach(claim => { claim.hidden = verdict !== "all" && claim.dataset.verdict !== verdict; });
  all(".place").forEach(place => { place.hidden = !place.querySelector(".claim:not([hidden])"); });
}
all("#filter button").forEach(button => button.addEventListener("click", () => show(button.dataset.show)));

// A link must reach its claim even if the filter hides it.
function reveal() {
  const claim = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!claim || !claim.matches(".claim")) return;
  if (claim.hidden) show("all");
  all("details", claim).forEach(details => { details.open = true; });
  claim.scrollIntoView();
}
addEventListener("hashchange", reveal);
reveal();

all(".graph a").forEach(node => {
  const trace = on => all("path", node.closest("svg")).forEach(edge =>
    edge.classList.toggle("traced", on && [edge.dataset.from, edge.dataset.to].includes(node.dataset.id)));
  node.addEventListener("pointerenter", () => trace(true));
  node.addEventListener("pointerleave", () => trace(false));
});
