<?xml version="1.0" encoding="UTF-8"?>
<!-- Levels the horizon, crops the corners and reduces, rounding only at the end. -->
<gegl>
  <node operation="respline:scale">
    <params>
      <param name="width">400</param>
    </params>
  </node>
  <node operation="respline:rotate">
    <params>
      <param name="degrees">2.5</param>
      <param name="canvas">crop</param>
      <param name="precision">float</param>
    </params>
  </node>
  <node operation="gegl:load">
    <params>
      <param name="path">../sample.png</param>
    </params>
  </node>
</gegl>
