-- A list that is indexed is an array, and the characters that take finds are a part of their text.
f :: Int -> String -> [String]
f n s = [words "Mon Tue Wed Thu Fri Sat Sun" !! (n `mod` 7), take 2 s]
