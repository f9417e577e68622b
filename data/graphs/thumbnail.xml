<?xml version="1.0" encoding="UTF-8"?>
<!-- A square thumbnail: fills 200 x 200 and crops the rest. -->
<gegl>
  <node operation="respline:scale">
    <params>
      <param name="width">200</param>
      <param name="height">200</param>
      <param name="fit">cover</param>
    </params>
  </node>
  <node operation="gegl:load">
    <params>
      <param name="path">../sample.png</param>
    </params>
  </node>
</gegl>
