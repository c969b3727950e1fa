<?xml version="1.0"?>
<!DOCTYPE list [<!ENTITY who "W &amp; Co"> <!ATTLIST item z CDATA #IMPLIED>]>
<list>
  <item z=" 1  2 " a="x">two
lines, "quoted" \ and a	tab</item>
  <item><dc:by>&who;</dc:by> text <B/></item>
  <item/><item/><item/><item/>
</list>
