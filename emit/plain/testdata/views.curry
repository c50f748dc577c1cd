-- Parts of the argument are not copied.
f :: String -> (String, String)
f line = let (key, rest) = break (== '=') line in (key, drop 1 rest)
