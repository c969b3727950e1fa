<?xml version="1.0" encoding="ISO-8859-1" standalone="no"?>
<!DOCTYPE a PUBLIC "p" "s" [
<!ELEMENT a ANY><!ATTLIST b k CDATA "]>"><!NOTATION n SYSTEM "n"><!-- c --><?p i?>
<!ENTITY % p "<!ENTITY two '&one;&one;'>">%p;
<!ENTITY one "<b k='&w;'/>"><!ENTITY w "&#xFEFF;x&#38;#60;">
<!ENTITY far SYSTEM "f"><!ENTITY raw SYSTEM "r" NDATA n>
]>
<a>&two;&w;&far;</a>
