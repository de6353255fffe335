<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-kinscope">
    <comment>Kinscope project</comment>
    <sub-class-of type="application/json"/>
    <icon name="kinscope"/>
    <glob pattern="*.kinscope"/>
  </mime-type>
</mime-info>
