<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-evenhand">
    <comment>Evenhand document</comment>
    <icon name="evenhand"/>
    <glob pattern="*.evenhand"/>
  </mime-type>
</mime-info>
