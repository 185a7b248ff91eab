showTotals();
showFrequencies();
showTrends();
showTogether();
showFindings();
showBrowser();
showProvenance();

// Charts are drawn to the pixel, so they follow the page's width, which a scroll bar changes too.
let drawnWidth = 0;
new ResizeObserver(() => requestAnimationFrame(() => {
  if (drawnWidth === document.body.clientWidth) return;
  drawnWidth = document.body.clientWidth;
  drawTrends();
  drawParticle(browser.selected);
})).observe(document.body);
