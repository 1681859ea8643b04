// The reveal.js deck around the page, if there is one.
//
// At best the deck drives the page: each step is one of its fragments, so that its own keys, its
// address and its speaker view all work. That takes `driveFromDeck` in the deck's window. The page
// runs it there itself if the two have one origin, and docs/slides.md has it for other decks.
// Failing that, the page takes the keys while its slide is shown.

/** @import { Playback } from "./playback.js" */

/**
 * @typedef {object} Deck
 * @property {(way: number) => void} take Takes a step, which at either end turns the slide.
 * @property {(code: number) => boolean} press Gives a key to the deck, if there is one.
 */

/** @type {(host: any) => void} */
function driveFromDeck(host) {
  const { Reveal, document } = host;
  host.addEventListener("message", (/** @type {MessageEvent} */ { source, data }) => {
    const frame = [...document.querySelectorAll("iframe")].find((f) => f.contentWindow === source);
    const slide = frame?.closest("section");
    if (!slide || !Number.isInteger(data?.spheremorphSteps)) return;
    const tell = () => {
      const step = slide.querySelectorAll(".spheremorph.visible").length;
      frame.contentWindow?.postMessage({ spheremorphStep: step }, "*");
    };
    if (!slide.querySelector(".spheremorph")) {
      const slides = Reveal.getSlides();
      const isNow = slide === Reveal.getCurrentSlide();
      const from = slides.indexOf(isNow ? Reveal.getPreviousSlide() : Reveal.getCurrentSlide());
      const name = `fragment spheremorph${from > slides.indexOf(slide) ? " visible" : ""}`;
      slide.insertAdjacentHTML(
        "beforeend",
        `<i class="${name}"></i>`.repeat(data.spheremorphSteps),
      );
      Reveal.syncFragments(slide);
      Reveal.sync();
      for (const event of ["slidechanged", "fragmentshown", "fragmenthidden"])
        Reveal.on(event, tell);
    }
    tell();
  });
}

/** Put that function into the deck's own realm, where it outlives this page. */
function install() {
  try {
    const host = /** @type {any} */ (parent);
    if (!host.Reveal || host.drivesSphereMorph) return;
    host.drivesSphereMorph = true;
    const script = host.document.createElement("script");
    script.text = `(${driveFromDeck})(window)`;
    host.document.head.append(script);
  } catch {
    // The deck has another origin.
  }
}

/** @type {(playback: Playback) => Deck} */
export function joinDeck(playback) {
  let [isDriven, isShown, isBack] = [false, false, false];
  /** @type {(method: string, ...args: unknown[]) => void} */
  const call = (method, ...args) => parent.postMessage(JSON.stringify({ method, args }), "*");
  const announce = () => {
    install();
    parent.postMessage({ spheremorphSteps: playback.stops.length - 1 }, "*");
  };
  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    if (Number.isInteger(data?.spheremorphStep)) {
      playback.follow(data.spheremorphStep, isDriven && isShown);
      isDriven = true;
      if (document.hasFocus()) parent.focus();
    } else if (data === "slide:start" || data === "slide:stop") {
      isBack = data === "slide:start" && playback.time === playback.end && (isBack || !isShown);
      isShown = data === "slide:start";
      if (isShown && !isDriven) {
        announce();
        focus();
      } else if (document.hasFocus()) parent.focus();
    }
  });
  // A click on the margin would leave the keys to the deck, which would skip the steps.
  addEventListener("blur", () => setTimeout(() => isShown && !isDriven && focus()));
  if (parent !== window) {
    announce();
    call("sync"); // The deck then says again whether this slide is shown.
  }
  return {
    take(way) {
      // A deck that does not drive cannot say from which side it came, so nothing is skipped.
      if (isBack && !isDriven && way > 0) playback.seek(0);
      isBack = false;
      if ((isDriven || !playback.take(way)) && isShown) call(way > 0 ? "next" : "prev");
    },
    press(code) {
      if (isShown) call("triggerKey", code);
      return isShown;
    },
  };
}
