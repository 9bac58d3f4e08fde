// Plain ES5, since it must run in hosts that are too old for the rest of the pane.
(function () {
  var why;
  if (typeof WebAssembly !== "object" || typeof Worker !== "function") {
    why =
      "It needs WebAssembly, and this Excel shows add-ins in Internet Explorer (as volume-licensed Excel 2016 and " +
      "2019 do) or has WebAssembly turned off. Use Microsoft 365, or Excel 2021 or later.";
  } else if (!Array.prototype.findLastIndex) {
    why = "The browser that shows it is too old. On a Mac, update Safari to 15.4 or later.";
  } else return;
  var message = document.getElementById("root").firstChild;
  message.id = "unsupported";
  message.textContent =
    "Objective Force cannot run here. " +
    why +
    " Or open this address in Edge or Chrome, and work on your file there: " +
    window.location.href.replace(/[^/?]*(\?.*)?$/, "index.html");
})();
