-- Pages that name each other. A place is a pair of names, neither of which need be new.
-- gone: Question Result

data Page = Question [(String, String)] | Result Int

visit at replies = case lookup at program of
  Nothing                 -> 0
  Just (Result n)         -> n
  Just (Question options) -> case replies of
    []       -> -1
    r : rest -> visit (maybe at id (lookup r options)) rest

program = [(name i, page i) | i <- [0 .. 2 * SIZE]]
 where
  name i = 'p' : show i
  page i | i `mod` 9 == 8 = Result i
         | otherwise      = Question [("yes", name (i + 1)), ("no", name (i + 2)), ("back", name (i `div` 2))]

outcome replies = PEVAL (visit "p0" replies)

one k = outcome [["yes", "no", "back", "eh"] !! (i * k `mod` 5 `mod` 4) | i <- [1 .. 50]]
