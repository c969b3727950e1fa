<?xml version="1.0" standalone="no"?><!DOCTYPE a [<!ATTLIST a k NMTOKENS #IMPLIED j (x|y) #FIXED 'x' n NOTATION (z) #REQUIRED>
<!ENTITY % p SYSTEM 'p'> %p; <!ENTITY e 'late'>]><a k=' x  y ' j="x">&e;</a>
