<a xmlns:n="u" k='1 &lt; 2'><n:b>é &amp; &#x41;<![CDATA[<c>]]></n:b ><!-- c --><?p i?><c/></a>
