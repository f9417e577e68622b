<?xml version="1.0" encoding="UTF-8"?>
<!-- Enlarges with a four-tap cubic that is tuned for frequencies up to 0.6 of Nyquist. -->
<gegl>
  <node operation="respline:scale">
    <params>
      <param name="factor">1.5</param>
      <param name="custom-kernel">design:3,4,0,3:band=0.6</param>
    </params>
  </node>
  <node operation="gegl:load">
    <params>
      <param name="path">../sample.png</param>
    </params>
  </node>
</gegl>
