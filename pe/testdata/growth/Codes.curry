-- An unknown number that is looked up among many known ones.
-- gone: lookup

program = [(7 * i `mod` 101, i) | i <- [1 .. SIZE]]

one k = PEVAL (maybe 0 id (lookup k program))
