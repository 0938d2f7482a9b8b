/** How many thumbnails in the grids of a page, or of a part of it, have been decoded. */
export function drawnPictures(within) {
  return within
    .locator('.grid-cell .thumbnail img')
    .evaluateAll((all) => all.filter((image) => image.naturalWidth > 0).length);
}
