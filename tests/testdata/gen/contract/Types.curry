module Types where

-- | A tree. */ `quoted`
-- +build ignore
--go:build ignore
data Tree a = Leaf | Node (Tree a) a (Tree a)

data Rose = Rose { label :: Int, children :: [Rose] }

data Link = Link Int (Maybe Link)

data Box a = Box [a]

newtype Name = Name String

data Person = Person { name :: Name, nicknames :: [Name] }

data Marker = Marker

data Tag a = On | Off

-- | Turns a tree over.
mirror :: Tree Int -> Tree Int
mirror Leaf         = Leaf
mirror (Node l x r) = Node (mirror r) x (mirror l)

depth :: Link -> Int
depth (Link _ rest) = 1 + maybe 0 depth rest

chain :: Int -> Link
chain n = Link n (if n <= 1 then Nothing else Just (chain (n - 1)))

size :: Rose -> Int
size r = 1 + foldr (+) 0 (map size (children r))

swap :: (Char, Float, ()) -> Either Bool String -> (Either String Bool, Float, Char, ())
swap (c, x, u) e = (either Right Left e, negate x, c, u)

flatten :: [[Int]] -> ([Int], [[Int]])
flatten xss = (concat xss, xss)

boxes :: Box Int -> Box Int
boxes (Box xs) = Box (map (* 2) xs)

rename :: Person -> Name -> Person
rename p n = p { name = n, nicknames = name p : nicknames p }

nothings :: Maybe (Maybe Int) -> Maybe (Maybe Int)
nothings Nothing         = Just Nothing
nothings (Just Nothing)  = Nothing
nothings (Just (Just n)) = Just (Just (n + 1))

sign :: Int -> Ordering
sign n = compare n 0

marked :: Marker -> [Marker]
marked m = [m, m]

phantom :: Tag Int -> Tag Bool
phantom On  = Off
phantom Off = On

same :: [Int] -> [Int]
same xs = xs

echo :: String -> String
echo s = reverse (reverse s)

code :: Char -> Int
code c = ord c

table :: [Maybe Int]
table = [Just 1, Nothing]

loose :: Int -> (Int, [Bool])
loose n = (n, [True, b]) where b free

stuck :: Int -> Int
stuck n = n + x where x free

partly :: Int
partly = 1 ? error "two" ? 3

spin :: Int -> Int
spin n = if n < 0 then n else spin (n `mod` 7)

halve :: Int -> Int
halve n | even n = n `div` 2

mean :: [Float] -> Float
mean xs = foldr (+) 0 xs / fromInt (length xs)
