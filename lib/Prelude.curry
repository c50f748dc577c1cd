--- The types, classes and operations that every module sees.
---
--- The order of a class's methods is the layout of its dictionary, which
--- FlatCurry from other systems relies on. Rules narrow a free argument, while
--- `case`, `if` and guards wait for it; so the choice between them is a part of
--- each operation's meaning, as is the order in which arguments are evaluated.
module Prelude
  ( -- Types
    Char, Int, Float, Bool(..), Ordering(..), Maybe(..), Either(..), String
  , IO, IOError(..), FilePath, ShowS, ReadS, Success, DET
    -- Classes
  , Data(..), Eq(..), Ord(..), Show(..), Read(..), Bounded(..), Enum(..)
  , Num(..), Fractional(..), Real(..), Integral(..), RealFrac(..), Floating(..)
  , Monoid(..), Functor(..), Applicative(..), Alternative(..), Monad(..), MonadFail(..)
    -- Overloaded operations
  , (/==), eqString, shows, showChar, showString, showParen, showTuple
  , reads, readParen, read, lex, even, odd, fromIntegral, realToFrac, (^)
  , (<$>), (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_
    -- Characters and text
  , isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit
  , isHexDigit, isSpace, ord, chr, lines, words, unlines, unwords
    -- Functions and evaluation
  , ($), ($!), ($!!), ($#), ($##), apply, seq, ensureNotFree, ensureSpine
  , normalForm, groundNormalForm, (.), id, const, asTypeOf, curry, uncurry
  , flip, until, PEVAL
    -- Booleans, pairs and sums
  , (&&), (||), not, otherwise, ifThenElse, fst, snd, maybe, either
    -- Lists
  , head, tail, null, (++), length, (!!), map, foldl, foldl1, foldr, foldr1
  , filter, zip, zip3, zipWith, zipWith3, unzip, unzip3, concat, concatMap
  , iterate, repeat, replicate, take, drop, splitAt, takeWhile, dropWhile
  , span, break, reverse, and, or, any, all, elem, notElem, lookup
    -- Input and output
  , getChar, getLine, putChar, putStr, putStrLn, print, readFile, writeFile
  , appendFile, userError, ioError, catch
    -- Constraints and search
  , success, solve, doSolve, (=:=), constrEq, (=:<=), (=:<<=), (&), (&>), cond
  , (?), anyOf, unknown, failed, error
  ) where

infixr 9 .
infixl 9 !!
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <, >, <=, >=, ===, /==, =:=, =:<=, =:<<=, `elem`, `notElem`
infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

------------------------------------------------------------------------------
-- Types

--- A Unicode code point.
external data Char

--- An integer of any size.
external data Int

--- An IEEE 754 number of double precision.
external data Float

--- An action, which may read and write before it returns a result.
external data IO _

data Bool = False | True
  deriving (Eq, Ord, Show, Read)

data Ordering = LT | EQ | GT
  deriving (Eq, Ord, Show, Read)

data Maybe a = Nothing | Just a
  deriving (Eq, Ord, Show, Read)

data Either a b = Left a | Right b
  deriving (Eq, Ord, Show, Read)

--- What `catch` hands to its handler.
data IOError = IOError String | UserError String | FailError String | NondetError String
  deriving Eq

type String = [Char]

type FilePath = String

--- A text, as the function that puts it before another.
type ShowS = String -> String

--- A parser: each way to read a prefix of the input, with the rest.
type ReadS a = String -> [(a, String)]

--- The former name of the type of constraints.
type Success = Bool

--- Marks a result as deterministic, for tools that care.
type DET a = a

------------------------------------------------------------------------------
-- Functions and evaluation

--- Application, with the lowest precedence.
($) :: (a -> b) -> a -> b
f $ x = f x

--- Application to the head normal form, which may be a free variable.
($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

--- Application to the normal form, which may hold free variables.
($!!) :: (a -> b) -> a -> b
f $!! x = f $! normalForm x

--- Application to the head normal form; waits for a free variable.
($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

--- Application to the normal form; waits until that is ground.
($##) :: (a -> b) -> a -> b
f $## x = f $! groundNormalForm x

--- Application as an operation; waits if the function is a free variable.
apply :: (a -> b) -> a -> b
apply external

--- Evaluates the first argument to head normal form, then the second.
seq :: _ -> a -> a
seq external

--- The head normal form; waits for a free variable.
ensureNotFree :: a -> a
ensureNotFree external

--- The same list, but each of its cells waits instead of being narrowed.
ensureSpine :: [a] -> [a]
ensureSpine list = case list of
  []     -> []
  x : xs -> x : ensureSpine xs

--- Evaluates its argument completely.
normalForm :: a -> a
normalForm external

--- Evaluates its argument completely, and waits until it is ground.
groundNormalForm :: a -> a
groundNormalForm external

--- Marks an expression for specialization. Its value is the expression's.
PEVAL :: a -> a
PEVAL x = x

--- Composition.
(.) :: (b -> c) -> (a -> b) -> (a -> c)
(.) f g x = f (g x)

id :: a -> a
id x = x

const :: a -> _ -> a
const x _ = x

--- The first argument, at the type of the second.
asTypeOf :: a -> a -> a
asTypeOf x _ = x

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

--- Evaluates the pair before it calls the function.
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

flip :: (a -> b -> c) -> b -> a -> c
flip f y x = f x y

--- Applies a step until the result passes a test.
until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

------------------------------------------------------------------------------
-- Constraints and search

--- The values of the left side, then those of the right side.
(?) :: a -> a -> a
x ? _ = x
_ ? y = y

--- Each element of a list, in order.
anyOf :: [a] -> a
anyOf (x : xs) = anyFrom x xs

anyFrom :: a -> [a] -> a
anyFrom x []       = x
anyFrom x (y : ys) = x ? anyFrom y ys

--- A new free variable.
unknown :: Data a => a
unknown = x where x free

--- Has no value; the search goes on elsewhere.
failed :: _
failed external

--- Ends the whole computation with a message, unless `catch` stops it.
error :: String -> _
error message = prim_error $## message

prim_error :: String -> _
prim_error external

--- The constraint that always holds.
success :: Success
success = True

--- `True` if the argument can be, and otherwise no value.
solve :: Bool -> Bool
solve True = True

--- Solves a constraint within a sequence of actions.
doSolve :: Bool -> IO ()
doSolve c = if c then returnIO () else failed

--- Unification of two data terms: `True`, or no value.
(=:=) :: Data a => a -> a -> Bool
x =:= y = constrEq x y

--- `=:=` without the class constraint.
constrEq :: a -> a -> Bool
constrEq external

--- Matches a functional pattern, on the left, against an expression. The
--- pattern's variables are bound to parts of it that are not yet evaluated.
(=:<=) :: Data a => a -> a -> Bool
p =:<= x = nonstrictEq p x

nonstrictEq :: a -> a -> Bool
nonstrictEq external

--- `=:<=` for a pattern that is known to yield no variable twice.
(=:<<=) :: Data a => a -> a -> Bool
p =:<<= x = unifEqLinear p x

unifEqLinear :: a -> a -> Bool
unifEqLinear external

--- Solves two constraints concurrently: one runs while the other waits.
(&) :: Bool -> Bool -> Bool
(&) external

--- The right side, wherever the left side is solved.
(&>) :: Bool -> a -> a
True &> x = x

--- The guard of a rule with a functional pattern.
cond :: Bool -> a -> a
cond True x = x

------------------------------------------------------------------------------
-- Booleans, pairs and sums

(&&) :: Bool -> Bool -> Bool
True  && y = y
False && _ = False

(||) :: Bool -> Bool -> Bool
True  || _ = True
False || y = y

not :: Bool -> Bool
not True  = False
not False = True

otherwise :: Bool
otherwise = True

ifThenElse :: Bool -> a -> a -> a
ifThenElse c x y = if c then x else y

fst :: (a, _) -> a
fst (x, _) = x

snd :: (_, b) -> b
snd (_, y) = y

--- A default for `Nothing`, or a function of what `Just` holds.
maybe :: b -> (a -> b) -> Maybe a -> b
maybe none _ Nothing  = none
maybe _    f (Just x) = f x

--- One function for `Left`, and one for `Right`.
either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x)  = f x
either _ g (Right y) = g y

------------------------------------------------------------------------------
-- Lists

--- The first element; no value for the empty list.
head :: [a] -> a
head (x : _) = x

--- All but the first element; no value for the empty list.
tail :: [a] -> [a]
tail (_ : xs) = xs

null :: [_] -> Bool
null []      = True
null (_ : _) = False

(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

length :: [_] -> Int
length xs = lengthOnto xs 0

lengthOnto :: [_] -> Int -> Int
lengthOnto []       n = n
lengthOnto (_ : xs) n = lengthOnto xs $! plusInt n 1

--- The element at an index, counted from 0; no value outside the list.
(!!) :: [a] -> Int -> a
(x : xs) !! n | eqInt n 0 = x
              | ltInt 0 n = xs !! minusInt n 1

map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

--- Combines the elements from the left: `(z `f` x1) `f` x2`.
foldl :: (a -> b -> a) -> a -> [b] -> a
foldl _ z []       = z
foldl f z (x : xs) = foldl f (f z x) xs

--- `foldl` that starts with the first element.
foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

--- Combines the elements from the right: `x1 `f` (x2 `f` z)`.
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z []       = z
foldr f z (x : xs) = f x (foldr f z xs)

--- `foldr` that starts with the last element.
foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 f (x : xs) = foldrFrom f x xs

foldrFrom :: (a -> a -> a) -> a -> [a] -> a
foldrFrom _ x []       = x
foldrFrom f x (y : ys) = f x (foldrFrom f y ys)

filter :: (a -> Bool) -> [a] -> [a]
filter _ []       = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

--- Pairs of elements, as many as the shorter list has.
zip :: [a] -> [b] -> [(a, b)]
zip []       _        = []
zip (_ : _)  []       = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (,,) xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _        = []
zipWith _ (_ : _)  []       = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ []       _        _        = []
zipWith3 _ (_ : _)  []       _        = []
zipWith3 _ (_ : _)  (_ : _)  []       = []
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs

unzip :: [(a, b)] -> ([a], [b])
unzip []              = ([], [])
unzip ((x, y) : rest) = let (xs, ys) = unzip rest in (x : xs, y : ys)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                 = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)

concat :: [[a]] -> [a]
concat []         = []
concat (xs : xss) = xs ++ concat xss

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

--- The endless list `[x, f x, f (f x), ..]`.
iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

--- An endless list of one element.
repeat :: a -> [a]
repeat x = x : repeat x

replicate :: Int -> a -> [a]
replicate n x = if ltEqInt n 0 then [] else x : replicate (minusInt n 1) x

--- The first `n` elements, or all if there are fewer.
take :: Int -> [a] -> [a]
take n list = if ltEqInt n 0 then [] else fcase list of
  []     -> []
  x : xs -> x : take (minusInt n 1) xs

--- What `take` leaves.
drop :: Int -> [a] -> [a]
drop n list = if ltEqInt n 0 then list else fcase list of
  []     -> []
  _ : xs -> drop (minusInt n 1) xs

--- `take` and `drop` together.
splitAt :: Int -> [a] -> ([a], [a])
splitAt n list = if ltEqInt n 0 then ([], list) else fcase list of
  []     -> ([], [])
  x : xs -> let (front, back) = splitAt (minusInt n 1) xs in (x : front, back)

--- The longest prefix whose elements pass a test.
takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ []       = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

--- What `takeWhile` leaves.
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ []            = []
dropWhile p list@(x : xs) = if p x then dropWhile p xs else list

--- `takeWhile` and `dropWhile` together.
span :: (a -> Bool) -> [a] -> ([a], [a])
span _ []            = ([], [])
span p list@(x : xs) =
  if p x then let (front, back) = span p xs in (x : front, back) else ([], list)

--- Splits a list before the first element that passes a test.
break :: (a -> Bool) -> [a] -> ([a], [a])
break p xs = span (\x -> not (p x)) xs

reverse :: [a] -> [a]
reverse xs = reverseOnto xs []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto []       done = done
reverseOnto (x : xs) done = reverseOnto xs (x : done)

and :: [Bool] -> Bool
and []       = True
and (b : bs) = b && and bs

or :: [Bool] -> Bool
or []       = False
or (b : bs) = b || or bs

any :: (a -> Bool) -> [a] -> Bool
any _ []       = False
any p (x : xs) = p x || any p xs

all :: (a -> Bool) -> [a] -> Bool
all _ []       = True
all p (x : xs) = p x && all p xs

elem :: Eq a => a -> [a] -> Bool
elem _ []       = False
elem x (y : ys) = x == y || elem x ys

notElem :: Eq a => a -> [a] -> Bool
notElem _ []       = True
notElem x (y : ys) = x /= y && notElem x ys

--- The value of the first entry with the given key.
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _   []              = Nothing
lookup key ((k, v) : rest) = if key == k then Just v else lookup key rest

------------------------------------------------------------------------------
-- Characters and text

--- The code point of a character.
ord :: Char -> Int
ord c = ordChar c

--- The character of a code point; an argument out of range gives the nearest.
chr :: Int -> Char
chr n = chrInt n

within :: Char -> Char -> Char -> Bool
within low high c = ltEqChar low c && ltEqChar c high

--- The tests for letters and digits know ASCII only.
isUpper, isLower, isAlpha, isAlphaNum :: Char -> Bool
isUpper c    = within 'A' 'Z' c
isLower c    = within 'a' 'z' c
isAlpha c    = isUpper c || isLower c
isAlphaNum c = isAlpha c || isDigit c

isDigit, isBinDigit, isOctDigit, isHexDigit :: Char -> Bool
isDigit c    = within '0' '9' c
isBinDigit c = within '0' '1' c
isOctDigit c = within '0' '7' c
isHexDigit c = isDigit c || within 'A' 'F' c || within 'a' 'f' c

--- ASCII white space, and a few of Unicode's blanks.
isSpace :: Char -> Bool
isSpace c = if ltEqChar c ' ' then eqChar c ' ' || within '\t' '\r' c
                              else ltEqChar '\160' c && isWideSpace c

isWideSpace :: Char -> Bool
isWideSpace c = c `elem` "\160\5760\6158\8192\8239\8287\12288"

--- The lines of a text, without their line feeds.
lines :: String -> [String]
lines []           = []
lines text@(_ : _) = let (line, rest) = firstLine text in line : lines rest

firstLine :: String -> (String, String)
firstLine []       = ([], [])
firstLine (c : cs) =
  if eqChar c '\n' then ([], cs) else let (line, rest) = firstLine cs in (c : line, rest)

--- Joins lines, with a line feed after each.
unlines :: [String] -> String
unlines []            = []
unlines (line : rest) = line ++ '\n' : unlines rest

--- The parts of a text between white space.
words :: String -> [String]
words text = case dropWhile isSpace text of
  []     -> []
  c : cs -> let (word, rest) = break isSpace cs in (c : word) : words rest

--- Joins words, with a blank between two.
unwords :: [String] -> String
unwords []       = []
unwords (w : ws) = foldrFrom (\word rest -> word ++ ' ' : rest) w ws

------------------------------------------------------------------------------
-- Data

--- Types whose values can be compared by structure and enumerated. Every type
--- that holds no function has an instance without asking.
class Data a where
  (===)  :: a -> a -> Bool
  aValue :: a

(/==) :: Data a => a -> a -> Bool
x /== y = not (x === y)

instance Data Char where
  x === y = eqChar x y
  aValue  = anyOf (enumFromTo minBound maxBound)

instance Data Int where
  x === y = eqInt x y
  aValue  = withPrefix 1 ? 0 ? minusInt 0 (withPrefix 1)

-- Each number whose binary digits begin with those of n.
withPrefix :: Int -> Int
withPrefix n = n ? withPrefix (timesInt 2 n) ? withPrefix (plusInt (timesInt 2 n) 1)

instance Data Float where
  x === y = eqFloat x y
  aValue  = unknown

instance Data a => Data [a] where
  []       === []       = True
  []       === (_ : _)  = False
  (_ : _)  === []       = False
  (x : xs) === (y : ys) = x === y && xs === ys
  aValue = [] ? aValue : aValue

instance Data () where
  () === () = True
  aValue = ()

instance (Data a, Data b) => Data (a, b) where
  (a, b) === (a', b') = a === a' && b === b'
  aValue = (aValue, aValue)

instance (Data a, Data b, Data c) => Data (a, b, c) where
  (a, b, c) === (a', b', c') = a === a' && b === b' && c === c'
  aValue = (aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d) => Data (a, b, c, d) where
  (a, b, c, d) === (a', b', c', d') = a === a' && b === b' && c === c' && d === d'
  aValue = (aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e) => Data (a, b, c, d, e) where
  (a, b, c, d, e) === (a', b', c', d', e') =
    a === a' && b === b' && c === c' && d === d' && e === e'
  aValue = (aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f) => Data (a, b, c, d, e, f) where
  (a, b, c, d, e, f) === (a', b', c', d', e', f') =
    a === a' && b === b' && c === c' && d === d' && e === e' && f === f'
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f, Data g)
    => Data (a, b, c, d, e, f, g) where
  (a, b, c, d, e, f, g) === (a', b', c', d', e', f', g') =
    a === a' && b === b' && c === c' && d === d' && e === e' && f === f' && g === g'
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue, aValue)

------------------------------------------------------------------------------
-- Equality

--- An instance defines at least one of the methods.
class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

instance Eq Char where
  x == y = eqChar x y
  x /= y = not (eqChar x y)

instance Eq Int where
  x == y = eqInt x y
  x /= y = not (eqInt x y)

instance Eq Float where
  x == y = eqFloat x y
  x /= y = not (eqFloat x y)

instance Eq () where
  () == () = True

instance Eq a => Eq [a] where
  xs == ys = eqList xs ys

eqList :: Eq a => [a] -> [a] -> Bool
eqList []       []       = True
eqList []       (_ : _)  = False
eqList (_ : _)  []       = False
eqList (x : xs) (y : ys) = x == y && eqList xs ys

--- `==` on strings.
eqString :: String -> String -> Bool
eqString []       []       = True
eqString []       (_ : _)  = False
eqString (_ : _)  []       = False
eqString (x : xs) (y : ys) = eqChar x y && eqString xs ys

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (a', b') = a == a' && b == b'

-- A wider tuple is its first component and a narrower tuple.
instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a, b, c) == (u, v, w) = a == u && (b, c) == (v, w)

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a, b, c, d) == (u, v, w, x) = a == u && (b, c, d) == (v, w, x)

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a, b, c, d, e) == (u, v, w, x, y) = a == u && (b, c, d, e) == (v, w, x, y)

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a, b, c, d, e, f) == (u, v, w, x, y, z) = a == u && (b, c, d, e, f) == (v, w, x, y, z)

------------------------------------------------------------------------------
-- Order

--- An instance defines `compare` or `<=`.
class Eq a => Ord a where
  compare              :: a -> a -> Ordering
  (<), (>), (<=), (>=) :: a -> a -> Bool
  min, max             :: a -> a -> a

  compare x y = if x == y then EQ else if x <= y then LT else GT
  x <  y  = x <= y && x /= y
  x >  y  = not (x <= y)
  x <= y  = case compare x y of
    GT -> False
    _  -> True
  x >= y  = y <= x
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y

instance Ord Char where
  compare x y = if eqChar x y then EQ else if ltChar x y then LT else GT
  x <  y  = ltChar x y
  x >  y  = not (ltEqChar x y)
  x <= y  = ltEqChar x y
  x >= y  = ltEqChar y x
  min x y = if ltEqChar x y then x else y
  max x y = if ltEqChar y x then x else y

instance Ord Int where
  compare x y = if eqInt x y then EQ else if ltInt x y then LT else GT
  x <  y  = ltInt x y
  x >  y  = not (ltEqInt x y)
  x <= y  = ltEqInt x y
  x >= y  = ltEqInt y x
  min x y = if ltEqInt x y then x else y
  max x y = if ltEqInt y x then x else y

-- A NaN is neither greater nor less, so `>` is not the negation of `<=`.
instance Ord Float where
  x <  y = ltFloat x y
  x >  y = x `seq` ltFloat y x
  x <= y = ltEqFloat x y
  x >= y = ltEqFloat y x

instance Ord () where
  () <= () = True

instance Ord a => Ord [a] where
  compare xs ys = compareLists xs ys
  xs <  ys      = precedes False xs ys
  xs <= ys      = precedes True xs ys

compareLists :: Ord a => [a] -> [a] -> Ordering
compareLists []       []       = EQ
compareLists []       (_ : _)  = LT
compareLists (_ : _)  []       = GT
compareLists (x : xs) (y : ys) = case compare x y of
  EQ    -> compareLists xs ys
  other -> other

-- The first argument is the result for equal lists.
precedes :: Ord a => Bool -> [a] -> [a] -> Bool
precedes tie []       []       = tie
precedes _   []       (_ : _)  = True
precedes _   (_ : _)  []       = False
precedes tie (x : xs) (y : ys) = if x == y then precedes tie xs ys else x < y

instance (Ord a, Ord b) => Ord (a, b) where
  (a, b) <= (a', b') = a < a' || a == a' && b <= b'

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  (a, b, c) <= (a', b', c') = a < a' || a == a' && (b < b' || b == b' && c <= c')

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  (a, b, c, d) <= (a', b', c', d') =
    a < a' || a == a' && (b < b' || b == b' && (c < c' || c == c' && d <= d'))

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  (a, b, c, d, e) <= (a', b', c', d', e') =
    a < a' || a == a' && (b < b' || b == b' &&
      (c < c' || c == c' && (d < d' || d == d' && e <= e')))

------------------------------------------------------------------------------
-- Bounds and enumerations

class Bounded a where
  minBound, maxBound :: a

instance Bounded Char where
  minBound = '\0'
  maxBound = '\1114111'

instance Bounded () where
  minBound = ()
  maxBound = ()

instance Bounded Bool where
  minBound = False
  maxBound = True

instance Bounded Ordering where
  minBound = LT
  maxBound = GT

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = case minBound of (b, c) -> (minBound, b, c)
  maxBound = case maxBound of (b, c) -> (maxBound, b, c)

instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d) where
  minBound = case minBound of (b, c, d) -> (minBound, b, c, d)
  maxBound = case maxBound of (b, c, d) -> (maxBound, b, c, d)

instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e)
    => Bounded (a, b, c, d, e) where
  minBound = case minBound of (b, c, d, e) -> (minBound, b, c, d, e)
  maxBound = case maxBound of (b, c, d, e) -> (maxBound, b, c, d, e)

--- Types whose values are numbered. The last four methods are `[x ..]`,
--- `[x, y ..]`, `[x .. z]` and `[x, y .. z]`.
class Enum a where
  succ, pred               :: a -> a
  toEnum                   :: Int -> a
  fromEnum                 :: a -> Int
  enumFrom                 :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo           :: a -> a -> a -> [a]

  succ x               = toEnum (plusInt (fromEnum x) 1)
  pred x               = toEnum (minusInt (fromEnum x) 1)
  enumFrom x           = map toEnum (upFrom (fromEnum x))
  enumFromThen x y     = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z       = map toEnum (upTo (fromEnum x) (fromEnum z))
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

instance Enum Int where
  succ n               = plusInt n 1
  pred n               = minusInt n 1
  toEnum n             = n
  fromEnum n           = n
  enumFrom x           = upFrom x
  enumFromThen x y     = iterate (plusInt (minusInt y x)) x
  enumFromTo x z       = upTo x z
  enumFromThenTo x y z =
    if ltEqInt x y then upBy (minusInt y x) x z else downBy (minusInt x y) x z

upFrom :: Int -> [Int]
upFrom x = x : upFrom (plusInt x 1)

upTo :: Int -> Int -> [Int]
upTo x z = if ltEqInt x z then x : upTo (plusInt x 1) z else []

upBy, downBy :: Int -> Int -> Int -> [Int]
upBy   step x z = if ltEqInt x z then x : upBy step (plusInt x step) z else []
downBy step x z = if ltEqInt z x then x : downBy step (minusInt x step) z else []

-- `[x, y ..]` in a type that ends.
towardsBound :: (Bounded a, Enum a) => a -> a -> [a]
towardsBound x y =
  enumFromThenTo x y (if ltEqInt (fromEnum x) (fromEnum y) then maxBound else minBound)

instance Enum Char where
  succ c | ltChar c maxBound = chrInt (plusInt (ordChar c) 1)
  pred c | ltChar minBound c = chrInt (minusInt (ordChar c) 1)
  toEnum n         = chrInt n
  fromEnum c       = ordChar c
  enumFrom x       = enumFromTo x maxBound
  enumFromThen x y = towardsBound x y

instance Enum () where
  toEnum 0         = ()
  fromEnum ()      = 0
  enumFrom x       = enumFromTo x ()
  enumFromThen x y = towardsBound x y

instance Enum Bool where
  toEnum 0         = False
  toEnum 1         = True
  fromEnum False   = 0
  fromEnum True    = 1
  enumFrom x       = enumFromTo x True
  enumFromThen x y = towardsBound x y

instance Enum Ordering where
  toEnum 0         = LT
  toEnum 1         = EQ
  toEnum 2         = GT
  fromEnum LT      = 0
  fromEnum EQ      = 1
  fromEnum GT      = 2
  enumFrom x       = enumFromTo x GT
  enumFromThen x y = towardsBound x y

------------------------------------------------------------------------------
-- Numbers

--- An integer literal stands for `fromInt` of an `Int`.
class Num a where
  (+), (-), (*)       :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInt             :: Int -> a

  x - y    = x + negate y
  negate x = 0 - x

instance Num Int where
  x + y     = plusInt x y
  x - y     = minusInt x y
  x * y     = timesInt x y
  negate x  = minusInt 0 x
  abs x     = if ltInt x 0 then minusInt 0 x else x
  signum x  = if ltInt x 0 then minusInt 0 1 else if eqInt x 0 then 0 else 1
  fromInt n = n

-- Adding zero turns a negative zero into zero.
instance Num Float where
  x + y     = plusFloat x y
  x - y     = minusFloat x y
  x * y     = timesFloat x y
  negate x  = negateFloat x
  abs x     = if ltFloat x 0.0 then negateFloat x else plusFloat x 0.0
  signum x  = if ltFloat x 0.0 then negateFloat 1.0 else if ltFloat 0.0 x then 1.0 else x
  fromInt n = intToFloat n

--- A literal with a fraction stands for `fromFloat` of a `Float`.
class Num a => Fractional a where
  (/)       :: a -> a -> a
  recip     :: a -> a
  fromFloat :: Float -> a

  x / y   = x * recip y
  recip x = 1.0 / x

instance Fractional Float where
  x / y       = divFloat x y
  fromFloat x = x

class (Num a, Ord a) => Real a where
  toFloat :: a -> Float

instance Real Int where
  toFloat n = intToFloat n

instance Real Float where
  toFloat x = x

--- `div` rounds down and `quot` towards zero; `mod` and `rem` are what they leave.
class (Real a, Enum a) => Integral a where
  div, mod, quot, rem :: a -> a -> a
  divMod, quotRem     :: a -> a -> (a, a)
  toInt               :: a -> Int

  div x y  = fst (divMod x y)
  mod x y  = snd (divMod x y)
  quot x y = fst (quotRem x y)
  rem x y  = snd (quotRem x y)

instance Integral Int where
  div x y     = divInt x y
  mod x y     = modInt x y
  quot x y    = quotInt x y
  rem x y     = remInt x y
  divMod x y  = (divInt x y, modInt x y)
  quotRem x y = (quotInt x y, remInt x y)
  toInt n     = n

--- `properFraction` splits a number into its whole part, towards zero, and the
--- rest. `round` takes a half to the even neighbour.
class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate       :: Integral b => a -> b
  round          :: Integral b => a -> b
  ceiling        :: Integral b => a -> b
  floor          :: Integral b => a -> b

  truncate x = fst (properFraction x)
  round x    = case properFraction x of
    (whole, rest) | abs rest < 0.5 || abs rest == 0.5 && even whole -> whole
                  | rest < 0                                        -> whole - 1
                  | otherwise                                       -> whole + 1
  ceiling x  = case properFraction x of
    (whole, rest) -> if rest > 0 then whole + 1 else whole
  floor x    = case properFraction x of
    (whole, rest) -> if rest < 0 then whole - 1 else whole

instance RealFrac Float where
  properFraction x = let whole = truncateFloat x
                     in (fromInt whole, minusFloat x (intToFloat whole))
  truncate x = fromInt (truncateFloat x)
  round x    = fromInt (roundFloat x)
  ceiling x  = let whole = truncateFloat x
               in fromInt (if ltFloat (intToFloat whole) x then plusInt whole 1 else whole)
  floor x    = let whole = truncateFloat x
               in fromInt (if ltFloat x (intToFloat whole) then minusInt whole 1 else whole)

class Fractional a => Floating a where
  pi                  :: a
  exp, log, sqrt      :: a -> a
  (**), logBase       :: a -> a -> a
  sin, cos, tan       :: a -> a
  asin, acos, atan    :: a -> a
  sinh, cosh, tanh    :: a -> a
  asinh, acosh, atanh :: a -> a

  sqrt x      = x ** 0.5
  x ** y      = exp (log x * y)
  logBase b x = log x / log b
  tan x       = sin x / cos x
  tanh x      = sinh x / cosh x

instance Floating Float where
  pi      = 3.141592653589793
  x ** y  = powFloat x y
  exp x   = expFloat x
  log x   = logFloat x
  sqrt x  = sqrtFloat x
  sin x   = sinFloat x
  cos x   = cosFloat x
  tan x   = tanFloat x
  asin x  = asinFloat x
  acos x  = acosFloat x
  atan x  = atanFloat x
  sinh x  = sinhFloat x
  cosh x  = coshFloat x
  tanh x  = tanhFloat x
  asinh x = asinhFloat x
  acosh x = acoshFloat x
  atanh x = atanhFloat x

even, odd :: Integral a => a -> Bool
even n = n `rem` 2 == 0
odd n  = not (even n)

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

--- A power, by repeated squaring. A negative exponent is an error.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n | n < 0     = error "Negative exponent"
      | n == 0    = 1
      | otherwise = power x (toInt n)

power :: Num a => a -> Int -> a
power x n | eqInt n 1            = x
          | eqInt (remInt n 2) 0 = power (x * x) (quotInt n 2)
          | otherwise            = powerTimes (x * x) (quotInt n 2) x

powerTimes :: Num a => a -> Int -> a -> a
powerTimes x n factor
  | eqInt n 1            = x * factor
  | eqInt (remInt n 2) 0 = powerTimes (x * x) (quotInt n 2) factor
  | otherwise            = powerTimes (x * x) (quotInt n 2) (x * factor)

------------------------------------------------------------------------------
-- Showing

--- An instance defines `show` or `showsPrec`, whose first argument is the
--- precedence of the surrounding operator, from 0 to 11.
class Show a where
  show      :: a -> String
  showsPrec :: Int -> a -> ShowS
  showList  :: [a] -> ShowS

  show x             = showsPrec 0 x ""
  showsPrec _ x rest = show x ++ rest
  showList xs rest   = enclosed '[' ']' (map shows xs) rest

shows :: Show a => a -> ShowS
shows x = showsPrec 0 x

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString text rest = text ++ rest

--- Puts parentheses around a text if the first argument says so.
showParen :: Bool -> ShowS -> ShowS
showParen needed text rest = if needed then '(' : text (')' : rest) else text rest

--- Texts in parentheses, with commas between them.
showTuple :: [ShowS] -> ShowS
showTuple parts rest = enclosed '(' ')' parts rest

enclosed :: Char -> Char -> [ShowS] -> ShowS
enclosed open close []             rest = open : close : rest
enclosed open close (part : parts) rest = open : part (afterCommas parts (close : rest))

afterCommas :: [ShowS] -> ShowS
afterCommas []             rest = rest
afterCommas (part : parts) rest = ',' : part (afterCommas parts rest)

-- A minus sign binds like subtraction.
showNumeral :: Int -> String -> ShowS
showNumeral outer text rest =
  if ltInt 6 outer && eqChar (head text) '-' then '(' : text ++ ')' : rest else text ++ rest

instance Show Char where
  show c             = prim_showChar $# c
  showList text rest = (prim_showString $## text) ++ rest

instance Show Int where
  show n                 = prim_showInt $# n
  showsPrec outer n rest = showNumeral outer (show n) rest

instance Show Float where
  show x                 = prim_showFloat $# x
  showsPrec outer x rest = showNumeral outer (show x) rest

instance Show () where
  show () = "()"

instance Show a => Show [a] where
  showsPrec _ xs = showList xs

instance Show IOError where
  show (IOError text)     = "i/o error: " ++ text
  show (UserError text)   = "user error: " ++ text
  show (FailError text)   = "fail error: " ++ text
  show (NondetError text) = "nondet error: " ++ text

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) rest = enclosed '(' ')' [shows a, shows b] rest

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) rest = enclosed '(' ')' [shows a, shows b, shows c] rest

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) rest =
    enclosed '(' ')' [shows a, shows b, shows c, shows d] rest

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) rest =
    enclosed '(' ')' [shows a, shows b, shows c, shows d, shows e] rest

instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) rest =
    enclosed '(' ')' [shows a, shows b, shows c, shows d, shows e, shows f] rest

------------------------------------------------------------------------------
-- Reading

--- An instance defines `readsPrec`, the inverse of `showsPrec`.
class Read a where
  readsPrec :: Int -> ReadS a
  readList  :: ReadS [a]

  readList = readParen False bracketed

reads :: Read a => ReadS a
reads text = readsPrec 0 text

--- The value that a whole text stands for; no value unless there is just one.
read :: Read a => String -> a
read text = case reads text of
  [(x, rest)]         -> if all isSpace rest then x else failed -- this makes no list
  several@(_ : _ : _) -> case [x | (x, rest) <- several, all isSpace rest] of
    [x] -> x

--- Reads within any number of parentheses: at least one pair if the first
--- argument says so.
readParen :: Bool -> ReadS a -> ReadS a
readParen needed parser text = if needed then inner else parser text ++ inner
 where
  inner = [ (x, s3) | s1 <- past '(' text, (x, s2) <- readParen False parser s1, s3 <- past ')' s2 ]

-- What follows white space and a mark. The readers of numbers, lists and tuples
-- do without `lex`, so that a program that uses them stays small.
past :: Char -> String -> [String]
past mark text = case dropWhile isSpace text of
  c : rest | eqChar c mark -> [rest]
  _                        -> []

-- A value and the given mark after it.
before :: Read a => Char -> ReadS a
before end text = [(x, s2) | (x, s1) <- reads text, s2 <- past end s1]

bracketed :: Read a => ReadS [a]
bracketed text = [found | s <- past '[' text, found <- elements [] s]

-- The rest of a list, given its elements so far in reverse.
elements :: Read a => [a] -> ReadS [a]
elements seen text =
  [([], rest) | null seen, rest <- past ']' text] ++
  [found | (x, s) <- reads text, found <- after (x : seen) (dropWhile isSpace s)]
 where
  after xs s = case s of
    ',' : rest -> elements xs rest
    ']' : rest -> [(reverse xs, rest)]
    _          -> []

--- The first token of Curry's syntax, after white space. It is `""` at the end.
lex :: ReadS String
lex input = case dropWhile isSpace input of
  [] -> [("", "")]
  text@(c : cs)
    | c `elem` ",;()[]{}`"  -> [([c], cs)]
    | eqChar c '\''         -> [(quoted text, rest) | (_, rest) <- charLiteral text]
    | eqChar c '"'          -> [(quoted text, rest) | (_, rest) <- stringLiteral text]
    | isDigit c             -> [numeral text]
    | isSymbol c            -> [span isSymbol text]
    | isNameChar c          -> [span isNameChar text]
    | otherwise             -> []

-- The well-formed character or string literal with which a text begins.
quoted :: String -> String
quoted (quote : text) = quote : go text
 where
  go (c : cs) | eqChar c quote = [c]
              | eqChar c '\\'  = c : escaped cs
              | otherwise      = c : go cs
  escaped (c : cs) | isSpace c    = let (gap, end : rest) = span isSpace cs
                                    in c : gap ++ end : go rest
                   | eqChar c '^' = c : head cs : go (tail cs)
                   | otherwise    = c : go cs

isSymbol, isNameChar :: Char -> Bool
isSymbol c   = c `elem` "!#$%&*+./<=>?@\\^|-~:"
isNameChar c = isAlphaNum c || eqChar c '_' || eqChar c '\'' || ltChar '\160' c

-- Digits, a fraction and an exponent, as far as they are there.
numeral :: String -> (String, String)
numeral text = (whole ++ point ++ fraction ++ scale ++ power, s5)
 where
  (whole, s1)    = span isDigit text
  (point, s2)    = fractionMark s1
  (fraction, s3) = span isDigit s2
  (scale, s4)    = exponentMark s3
  (power, s5)    = span isDigit s4

-- Each splits off its mark, which is empty unless a digit follows it.
fractionMark, exponentMark :: String -> (String, String)
fractionMark text = case text of
  '.' : rest | startsWithDigit rest -> (".", rest)
  _                                 -> ("", text)
exponentMark text = case text of
  e : s | eqChar e 'e' || eqChar e 'E' -> case s of
    sign : rest | (eqChar sign '-' || eqChar sign '+') && startsWithDigit rest -> ([e, sign], rest)
    _ -> if startsWithDigit s then ([e], s) else ("", text)
  _ -> ("", text)

startsWithDigit :: String -> Bool
startsWithDigit []      = False
startsWithDigit (c : _) = isDigit c

-- The value of digits in a base up to 16.
digitsValue :: Int -> String -> Int
digitsValue base digits = foldl (\n c -> n * base + value c) 0 digits
 where
  value c | isDigit c = ord c - ord '0'
          | isUpper c = ord c - ord 'A' + 10
          | otherwise = ord c - ord 'a' + 10

-- A number, given a reader for a text that begins with a digit. It has one reading
-- at most, so no list is made until the end, where `read` can fuse with it.
signed :: Num a => (String -> Maybe (a, String)) -> ReadS a
signed digits text = maybe [] (: []) (inside 0 text)
 where
  inside parens s = case dropWhile isSpace s of
    '(' : s1 -> (inside $! parens + 1) s1
    '-' : s1 -> unsigned (dropWhile isSpace s1) >>= \(x, s2) -> closed parens (negate x) s2
    start    -> unsigned start >>= \(x, s1) -> closed parens x s1
  closed parens x s = if eqInt parens 0 then Just (x, s) else case dropWhile isSpace s of
    ')' : s1 -> closed (parens - 1) x s1
    _        -> Nothing
  unsigned s = if startsWithDigit s then digits s else Nothing

-- Further digits of a numeral, which must have no fraction and no exponent.
wholeNumber :: Int -> String -> Maybe (Int, String)
wholeNumber n text = case text of
  c : rest | isDigit c -> (wholeNumber $! 10 * n + ord c - ord '0') rest
  _ | null (fst (fractionMark text)) && null (fst (exponentMark text)) -> Just (n, text)
    | otherwise                                                        -> Nothing

charLiteral :: ReadS Char
charLiteral text = case text of
  '\'' : '\\' : s            -> [(c, rest) | (c, '\'' : rest) <- escape s]
  '\'' : c : '\'' : rest
    | not (eqChar c '\'')    -> [(c, rest)]
  _                          -> []

stringLiteral :: ReadS String
stringLiteral text = case text of
  '"' : body -> go [] body
  _          -> []
 where
  go seen s = case s of
    []                      -> []
    '"' : rest              -> [(reverse seen, rest)]
    '\\' : '&' : rest       -> go seen rest
    '\\' : c : gap
      | isSpace c           -> case dropWhile isSpace gap of
                                 '\\' : rest -> go seen rest
                                 _           -> []
    '\\' : more             -> case escape more of
                                 [(c, rest)] -> go (c : seen) rest
                                 _           -> []
    c : rest                -> go (c : seen) rest

-- What follows a backslash; there is at most one reading.
escape :: ReadS Char
escape text = case text of
  'x' : s                             -> code 16 (span isHexDigit s)
  'o' : s                             -> code 8 (span isOctDigit s)
  '^' : c : rest | within '@' '_' c   -> [(chr (ord c - ord '@'), rest)]
  c : _          | isDigit c          -> code 10 (span isDigit text)
  _ -> take 1 [ (c, drop (length name) text)
              | (name, c) <- escapeNames, eqString name (take (length name) text) ]
 where
  code base (digits, rest) =
    [(chr n, rest) | not (null digits), n <- [digitsValue base digits], n <= ord maxBound]

-- SOH stands before SO, which is a prefix of it.
escapeNames :: [(String, Char)]
escapeNames =
  zip (words "a b f n r t v \\ \" ' DEL") "\a\b\f\n\r\t\v\\\"'\DEL" ++
  zip (words "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE" ++
       words "DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP") ['\0' ..]

instance Read Char where
  readsPrec _ = readParen False (\text -> charLiteral (dropWhile isSpace text))
  readList    = readParen False (\text -> stringLiteral (dropWhile isSpace text) ++ bracketed text)

instance Read Int where
  readsPrec _ = signed (wholeNumber 0)

instance Read Float where
  readsPrec _ = signed (\text -> let (t, rest) = numeral text in Just (prim_readFloat $## t, rest))

instance Read () where
  readsPrec _ = readParen False (\s -> [((), s2) | s1 <- past '(' s, s2 <- past ')' s1])

instance Read a => Read [a] where
  readsPrec _ = readList

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b), s2)
    | s0 <- past '(' s, (a, s1) <- before ',' s0, (b, s2) <- before ')' s1 ]

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c), s3)
    | s0 <- past '(' s, (a, s1) <- before ',' s0, (b, s2) <- before ',' s1
    , (c, s3) <- before ')' s2 ]

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c, d), s4)
    | s0 <- past '(' s, (a, s1) <- before ',' s0, (b, s2) <- before ',' s1
    , (c, s3) <- before ',' s2, (d, s4) <- before ')' s3 ]

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c, d, e), s5)
    | s0 <- past '(' s, (a, s1) <- before ',' s0, (b, s2) <- before ',' s1
    , (c, s3) <- before ',' s2, (d, s4) <- before ',' s3, (e, s5) <- before ')' s4 ]

instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c, d, e, f), s6)
    | s0 <- past '(' s, (a, s1) <- before ',' s0, (b, s2) <- before ',' s1
    , (c, s3) <- before ',' s2, (d, s4) <- before ',' s3, (e, s5) <- before ',' s4
    , (f, s6) <- before ')' s5 ]

------------------------------------------------------------------------------
-- Monoids

--- An associative operation and its neutral element.
class Monoid a where
  mempty  :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a

  mconcat xs = foldr mappend mempty xs

instance Monoid () where
  mempty      = ()
  mappend _ _ = ()
  mconcat _   = ()

instance Monoid [a] where
  mempty        = []
  mappend xs ys = xs ++ ys
  mconcat xss   = concat xss

instance Monoid b => Monoid (a -> b) where
  mempty _      = mempty
  mappend f g x = mappend (f x) (g x)

instance Monoid Ordering where
  mempty       = EQ
  mappend LT _ = LT
  mappend EQ y = y
  mappend GT _ = GT

instance Monoid a => Monoid (Maybe a) where
  mempty                    = Nothing
  mappend Nothing  y        = y
  mappend (Just x) Nothing  = Just x
  mappend (Just x) (Just y) = Just (mappend x y)

instance Monoid a => Monoid (IO a) where
  mempty      = pure mempty
  mappend m n = liftA2 mappend m n

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
  mappend (a, b) (a', b') = (mappend a a', mappend b b')

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
  mappend (a, b, c) (a', b', c') = (mappend a a', mappend b b', mappend c c')

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)
  mappend (a, b, c, d) (a', b', c', d') =
    (mappend a a', mappend b b', mappend c c', mappend d d')

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)
  mappend (a, b, c, d, e) (a', b', c', d', e') =
    (mappend a a', mappend b b', mappend c c', mappend d d', mappend e e')

------------------------------------------------------------------------------
-- Functors and monads

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a

  x <$ m = fmap (const x) m

--- An instance defines `pure`, and `<*>` or `liftA2`.
class Functor f => Applicative f where
  pure   :: a -> f a
  (<*>)  :: f (a -> b) -> f a -> f b
  (*>)   :: f a -> f b -> f b
  (<*)   :: f a -> f b -> f a
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c

  m <*> n      = liftA2 id m n
  m *> n       = (id <$ m) <*> n
  m <* n       = liftA2 const m n
  liftA2 f m n = fmap f m <*> n

--- `some` repeats at least once, and `many` any number of times.
class Applicative f => Alternative f where
  empty      :: f a
  (<|>)      :: f a -> f a -> f a
  some, many :: f a -> f [a]

  some m = let more = fmap (:) m <*> (more <|> pure []) in more
  many m = let rest = (fmap (:) m <*> rest) <|> pure [] in rest

class Applicative m => Monad m where
  (>>=)  :: m a -> (a -> m b) -> m b
  (>>)   :: m a -> m b -> m b
  return :: a -> m a

  m >> n   = m >>= const n
  return x = pure x

--- `fail` is called where a pattern in a `do` block does not match.
class Monad m => MonadFail m where
  fail :: String -> m a

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

--- `<*>` in terms of `>>=`.
ap :: Monad m => m (a -> b) -> m a -> m b
ap m n = m >>= \f -> n >>= \x -> return (f x)

liftM2 :: Monad m => (a1 -> a2 -> r) -> m a1 -> m a2 -> m r
liftM2 f m n = m >>= \x -> n >>= \y -> return (f x y)

--- Runs actions from left to right and collects their results.
sequence :: Monad m => [m a] -> m [a]
sequence []       = return []
sequence (m : ms) = m >>= \x -> sequence ms >>= \xs -> return (x : xs)

sequence_ :: Monad m => [m _] -> m ()
sequence_ []       = return ()
sequence_ (m : ms) = m >> sequence_ ms

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM f xs = sequence (map f xs)

mapM_ :: Monad m => (a -> m _) -> [a] -> m ()
mapM_ _ []       = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

instance Functor [] where
  fmap f xs = map f xs

instance Applicative [] where
  pure x         = [x]
  fs <*> xs      = concatMap (\f -> map f xs) fs
  xs *> ys       = concatMap (const ys) xs
  liftA2 f xs ys = concatMap (\x -> map (\y -> f x y) ys) xs

instance Alternative [] where
  empty     = []
  xs <|> ys = xs ++ ys

instance Monad [] where
  xs >>= f = concatMap f xs

instance MonadFail [] where
  fail _ = []

instance Functor ((->) r) where
  fmap f g r = f (g r)

instance Applicative ((->) r) where
  pure x _       = x
  (<*>) f g r    = f r (g r)
  liftA2 f g h r = f (g r) (h r)

instance Monad ((->) r) where
  (>>=) g f r = f (g r) r

instance Functor Maybe where
  fmap _ Nothing  = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x        = Just x
  Nothing <*> _ = Nothing
  Just f  <*> m = fmap f m
  Nothing *> _  = Nothing
  Just _  *> m  = m

instance Alternative Maybe where
  empty         = Nothing
  Nothing <|> m = m
  Just x  <|> _ = Just x

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x  >>= f = f x
  m >> n        = m *> n

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either a) where
  fmap _ (Left e)  = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either a) where
  pure x        = Right x
  Left e  <*> _ = Left e
  Right f <*> m = fmap f m

instance Monad (Either a) where
  Left e  >>= _ = Left e
  Right x >>= f = f x

instance Functor IO where
  fmap f m = bindIO m (\x -> returnIO (f x))

instance Applicative IO where
  pure x       = returnIO x
  m <*> n      = bindIO m (\f -> fmap f n)
  m *> n       = bindIO m (const n)
  liftA2 f m n = bindIO m (\x -> bindIO n (\y -> returnIO (f x y)))

instance Alternative IO where
  empty   = fail "mzero"
  m <|> n = catch m (const n)

instance Monad IO where
  m >>= f  = bindIO m f
  m >> n   = bindIO m (const n)
  return x = returnIO x

instance MonadFail IO where
  fail text = ioError (UserError text)

------------------------------------------------------------------------------
-- Input and output

--- Reads a character from standard input; an error at its end.
getChar :: IO Char
getChar external

--- Reads a line from standard input, without the line feed; an error at its end.
getLine :: IO String
getLine external

putChar :: Char -> IO ()
putChar c = (\d -> prim_putStr [d]) $# c

--- Writes a text to standard output, each character as soon as it is known.
putStr :: String -> IO ()
putStr text = prim_putStr text

putStrLn :: String -> IO ()
putStrLn text = bindIO (prim_putStr text) (const (prim_putStr "\n"))

print :: Show a => a -> IO ()
print x = putStrLn (show x)

--- The text of a file, which is read at once.
readFile :: FilePath -> IO String
readFile path = prim_readFile $## path

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text  = (prim_writeFile $## path) text
appendFile path text = (prim_appendFile $## path) text

userError :: String -> IOError
userError text = UserError text

--- The action that raises an error.
ioError :: IOError -> IO _
ioError e = prim_ioError $## e

--- Runs an action, and the handler if that raises an error or has no value.
catch :: IO a -> (IOError -> IO a) -> IO a
catch external

------------------------------------------------------------------------------
-- Primitives of the machine
--
-- Those on numbers and characters evaluate their arguments from left to right,
-- and wait for a free variable.

plusInt, minusInt, timesInt, divInt, modInt, quotInt, remInt :: Int -> Int -> Int
plusInt, minusInt, timesInt, divInt, modInt, quotInt, remInt external

plusFloat, minusFloat, timesFloat, divFloat, powFloat :: Float -> Float -> Float
plusFloat, minusFloat, timesFloat, divFloat, powFloat external

eqInt, ltInt, ltEqInt :: Int -> Int -> Bool
eqInt, ltInt, ltEqInt external

eqChar, ltChar, ltEqChar :: Char -> Char -> Bool
eqChar, ltChar, ltEqChar external

eqFloat, ltFloat, ltEqFloat :: Float -> Float -> Bool
eqFloat, ltFloat, ltEqFloat external

negateFloat :: Float -> Float
negateFloat external

expFloat, logFloat, sqrtFloat, sinFloat, cosFloat :: Float -> Float
expFloat, logFloat, sqrtFloat, sinFloat, cosFloat external

tanFloat, asinFloat, acosFloat, atanFloat, sinhFloat :: Float -> Float
tanFloat, asinFloat, acosFloat, atanFloat, sinhFloat external

coshFloat, tanhFloat, asinhFloat, acoshFloat, atanhFloat :: Float -> Float
coshFloat, tanhFloat, asinhFloat, acoshFloat, atanhFloat external

truncateFloat, roundFloat :: Float -> Int
truncateFloat, roundFloat external

intToFloat :: Int -> Float
intToFloat external

ordChar :: Char -> Int
ordChar external

chrInt :: Int -> Char
chrInt external

-- Only passes call this; see flat/text.go.
prim_prepend :: String -> String -> String
prim_prepend external

prim_showInt :: Int -> String
prim_showInt external

prim_showFloat :: Float -> String
prim_showFloat external

prim_showChar :: Char -> String
prim_showChar external

prim_showString :: String -> String
prim_showString external

prim_readFloat :: String -> Float
prim_readFloat external

returnIO :: a -> IO a
returnIO external

bindIO :: IO a -> (a -> IO b) -> IO b
bindIO external

prim_putStr :: String -> IO ()
prim_putStr external

prim_readFile :: FilePath -> IO String
prim_readFile external

prim_writeFile, prim_appendFile :: FilePath -> String -> IO ()
prim_writeFile, prim_appendFile external

prim_ioError :: IOError -> IO _
prim_ioError external
