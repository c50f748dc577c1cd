-- Both parts of a cut are views, so the choice is a loop.
f :: String -> (String, Int)
f s = case cut s of (front, '=' : rest) -> (front, length rest)
cut :: String -> (String, String)
cut s = ([], s) ? case s of c : cs -> case cut cs of (front, rest) -> (c : front, rest)
